//! A challenge that we may answer: what must be fetched to judge it, and which keys to use.
//!
//! An origin chooses what it asks for. A key that it shows to one client alone would mark that
//! client, so a key must be vouched for by the caller or by the issuer.

use core::time::Duration;

use super::credential::Terms;
use super::directory::{Directory, Document, WELL_KNOWN_PATH};
use super::type3::{DRAFT_01, NameKey};
use super::{Challenge, Issuer, Situation, TokenType};
use crate::arc::Limit;
use crate::error::Quoted;
use crate::http::Request;
use crate::prelude::*;
use crate::url::HttpUrl;
use crate::{Result, ensure, error};

/// Resolves a URL against a base, as the platform does.
pub type Resolve = fn(&str, &str) -> Result<HttpUrl>;

/// A challenge for a listed issuer, from an origin that may send it.
#[derive(Clone)]
pub struct Offer {
    /// The challenge.
    pub challenge: Challenge,
    /// Its issuer.
    pub issuer: Issuer,
    situation: Situation,
    /// What is still to be fetched, the next one last.
    wanted: Vec<Wanted>,
    directory: Directory,
    /// The challenge's, or else the issuer's.
    name_key: Option<NameKey>,
}

#[derive(Clone)]
enum Wanted {
    Directory(HttpUrl),
    NameKey(HttpUrl),
}

impl Offer {
    pub(super) fn new(challenge: Challenge, issuer: Issuer, situation: Situation) -> Result<Self> {
        let name_key = challenge.name_key.clone();
        let is_type3 = challenge.token_challenge.token_type() == TokenType::RateLimited;
        let has_all = issuer.request_url.is_some() && issuer.pinned_keys.is_some();
        let paths: &[&str] = match &name_key {
            // Only the directory can tell the draft, and each draft has its own place for that.
            None if is_type3 && issuer.directory.is_none() => {
                &[DRAFT_01.directory_path, WELL_KNOWN_PATH]
            }
            None if is_type3 => &[WELL_KNOWN_PATH],
            _ if has_all => &[],
            Some(key) => &[key.draft.directory_path],
            None => &[WELL_KNOWN_PATH],
        };
        let wanted = paths.iter().map(|path| issuer.directory_url(path).map(Wanted::Directory));
        let (wanted, directory) = (wanted.collect::<Result<_>>()?, Directory::default());
        let offer = Self { challenge, issuer, situation, wanted, directory, name_key };

        offer.require_current(offer.situation.time)?;
        if offer.token_type() == TokenType::Arc {
            offer.issuer.arc_profile.require_defined(offer.limit()?)?;
        }
        Ok(offer)
    }

    /// The kind of token that is asked for.
    pub fn token_type(&self) -> TokenType {
        self.challenge.token_challenge.token_type()
    }

    /// What to fetch and [learn](Self::learn) from next, if anything.
    pub fn wanted(&self) -> Option<Request> {
        let (url, accepted) = match self.wanted.last()? {
            Wanted::Directory(url) => {
                (url, "application/private-token-issuer-directory, application/json")
            }
            Wanted::NameKey(url) => (url, "application/issuer-name-key"),
        };
        Some(Request::get(url.as_str().into(), accepted))
    }

    /// Gives up on what is wanted, if there is another place to look. A page cannot tell a 404
    /// without CORS headers from silence.
    pub fn look_elsewhere(&mut self) -> bool {
        self.wanted.len() > 1 && self.wanted.pop().is_some()
    }

    /// Takes the answer to [`Self::wanted`].
    pub fn learn(&mut self, document: &Document, resolve: Resolve) -> Result<()> {
        let status = document.status;
        match (self.wanted.last(), status) {
            (Some(Wanted::NameKey(_)), 200..300) => {
                self.name_key = Some(NameKey { draft: &DRAFT_01, bytes: document.body.clone() });
            }
            (_, 200..300) => self.directory = Directory::parse(document, resolve)?,
            // An issuer that publishes no directory lists no keys.
            (Some(Wanted::Directory(_)), 404) if self.issuer.request_url.is_some() => {}
            _ => {
                let error =
                    error!(Rejected, "{} answered with status {status}", Quoted(&document.url));
                return Err(error.with_answer(status, None));
            }
        }
        self.wanted.pop();

        if self.token_type() == TokenType::RateLimited && self.name_key.is_none() {
            self.name_key = self.directory.name_keys.first().cloned();
            match &self.directory.name_key_url {
                _ if self.name_key.is_some() => self.wanted.clear(),
                Some(url) => self.wanted = vec![Wanted::NameKey(url.clone())],
                None => {}
            }
        }
        Ok(())
    }

    /// Fails once the challenge's `max-age` has passed, since the origin would refuse the token.
    pub fn require_current(&self, now: Duration) -> Result<()> {
        let Some(max_age) = self.challenge.max_age else { return Ok(()) };
        let is_current = now.saturating_sub(self.situation.time).as_secs() < u64::from(max_age);
        ensure!(is_current, Policy, "the challenge's max-age of {max_age} s has passed");
        Ok(())
    }

    /// Whether the offer has the keys that it needs, and they are vouched for.
    pub fn has_vouched_keys(&self) -> bool {
        let needs_name_key = self.token_type() == TokenType::RateLimited;
        self.token_key().is_ok() && (!needs_name_key || self.name_key().is_ok())
    }

    /// The key to use: the challenge's if it is vouched for, or the best known if it has none.
    pub(super) fn token_key(&self) -> Result<&[u8]> {
        let (name, vouched) = (Quoted(&self.issuer.name), self.vouched_keys());
        let Some(key) = self.challenge.token_key.as_deref() else {
            return vouched.and_then(|keys| keys.first().copied()).ok_or_else(|| {
                error!(Policy, "the challenge has no token-key, and none is known for {name}")
            });
        };
        let source = match self.issuer.pinned_keys {
            Some(_) => "the tokenKeys",
            None => "the current keys in the directory",
        };
        ensure!(
            vouched.is_none_or(|keys| keys.contains(&key)),
            Policy,
            "the challenge's token-key is not among {source} of {name}"
        );
        Ok(key)
    }

    /// All that an ARC challenge comes to.
    pub fn terms(&self) -> Result<Terms> {
        let challenge = &self.challenge.token_challenge;
        Terms::new(self.issuer.arc_profile, challenge, self.token_key()?, self.limit()?)
    }

    /// The keys of this type that are in force, best first. `None` if nobody lists any.
    pub(super) fn vouched_keys(&self) -> Option<Vec<&[u8]>> {
        let token_type = self.token_type();
        if let Some(pins) = &self.issuer.pinned_keys {
            return Some(
                pins.iter().map(Vec::as_slice).filter(|key| token_type.fits(key)).collect(),
            );
        }
        // Draft -01 has no keys in the directory, which may still list those of other types.
        let is_draft_01 = self.name_key.as_ref().is_some_and(|key| *key.draft == DRAFT_01);
        if is_draft_01 && !self.directory.knows(token_type) {
            return None;
        }
        self.directory.keys(token_type, self.origin_name(), self.situation.time)
    }

    pub(super) fn name_key(&self) -> Result<&NameKey> {
        let (name, listed) = (Quoted(&self.issuer.name), &self.directory.name_keys);
        let key = self.name_key.as_ref().ok_or_else(|| {
            error!(Policy, "the challenge has no key for origin names, and {name} publishes none")
        })?;
        ensure!(
            listed.is_empty()
                || *key.draft == DRAFT_01
                || listed.iter().any(|k| k.bytes == key.bytes),
            Policy,
            "the challenge's issuer-encap-key is not in the directory of {name}"
        );
        Ok(key)
    }

    /// The one name of `origin_info` that a rate limit applies to, or none.
    pub(super) fn origin_name(&self) -> &str {
        let (asked, Situation { origin, page, .. }) =
            (&self.challenge.token_challenge, &self.situation);
        let prefers_page = self.name_key.as_ref().is_some_and(|key| key.draft.prefers_page);
        let page = page.as_ref().filter(|_| prefers_page).and_then(|page| asked.name_of(page));
        page.or_else(|| asked.name_of(origin)).unwrap_or_default()
    }

    pub(super) fn request_url(&self) -> Result<&HttpUrl> {
        self.issuer.request_url.as_ref().or(self.directory.request_url.as_ref()).ok_or_else(|| {
            error!(Malformed, "the issuer's directory has no issuer-request-uri that is https")
        })
    }

    fn limit(&self) -> Result<Limit> {
        self.issuer.arc_limits.settle(self.challenge.rate_limit.clone().transpose()?)
    }
}
