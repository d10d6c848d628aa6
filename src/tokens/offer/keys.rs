//! Which keys an offer may use. A key that an origin shows to one client alone would mark that
//! client, so a key must be vouched for by the caller or by the issuer.

use core::time::Duration;

use super::Offer;
use crate::error::Quoted;
use crate::prelude::*;
use crate::tokens::TokenType;
use crate::tokens::directory::ListedKey;
use crate::tokens::type3::name_key::NameKey;
use crate::{Error, Result, ensure, error};

/// How long before its time a key is taken that no origin has named.
const MOST_EARLINESS: Duration = Duration::from_hours(24);

impl Offer {
    /// Whether a newer directory could vouch for a key that this offer cannot use now.
    pub fn may_be_outdated(&self) -> bool {
        self.issuer.pinned_keys.is_none() && self.token_key().is_err()
            || self.token_type() == TokenType::RateLimited && self.name_key().is_err()
    }

    /// What the caller should hear about the key that is used, if anything.
    pub fn warning(&self) -> Option<Error> {
        let (key, listed) = (self.token_key().ok()?, self.directory_keys()?);
        let wait = listed
            .iter()
            .filter(|listed| listed.bytes == key)
            .map(|key| self.wait_for(key))
            .min()?;
        (self.issuer.pinned_keys.is_none() && !wait.is_zero()).then(|| {
            error!(
                Policy,
                "{} has no key in force, so one is used {} s ahead of its not-before",
                Quoted(&self.issuer.name),
                wait.as_secs()
            )
        })
    }

    /// The key to use: the challenge's if it is vouched for, or the best known if it has none.
    pub(in crate::tokens) fn token_key(&self) -> Result<&[u8]> {
        let (name, usable) =
            (Quoted(&self.issuer.name), self.pins().or_else(|| self.current_keys()));
        let Some(key) = self.challenge.token_key.as_deref() else {
            return usable.and_then(|keys| keys.first().copied()).ok_or_else(|| {
                error!(Policy, "the challenge has no token-key, and none is known for {name}")
            });
        };
        let source = match self.issuer.pinned_keys {
            Some(_) => "the tokenKeys",
            None => "the current keys in the directory",
        };
        ensure!(
            usable.is_none_or(|keys| keys.contains(&key)),
            Policy,
            "the challenge's token-key is not among {source} of {name}"
        );
        Ok(key)
    }

    /// The keys of this type that are not withdrawn, whatever the time. `None` if nobody lists any.
    pub(in crate::tokens) fn listed_keys(&self) -> Option<Vec<&[u8]>> {
        self.pins()
            .or_else(|| Some(self.directory_keys()?.iter().map(|key| &key.bytes[..]).collect()))
    }

    /// Type 3's key for the origin's name: the challenge's if it is vouched for, or the issuer's.
    pub(in crate::tokens) fn name_key(&self) -> Result<&NameKey> {
        let name = Quoted(&self.issuer.name);
        let key = self.proposed_name_key().ok_or_else(|| {
            error!(Policy, "the challenge has no key for origin names, and {name} publishes none")
        })?;
        ensure!(
            self.vouches_for(key)
                .unwrap_or(self.is_configured() || !self.lookup.directory.has_name_keys),
            Policy,
            "the challenge's {} is not in the directory of {name}, or not among its tokenKeys",
            key.draft.key_parameter
        );
        Ok(key)
    }

    /// Whether more of what the issuer publishes could settle the name key.
    pub(super) fn lacks_name_key(&self) -> bool {
        let is_settled = |key: &NameKey| {
            self.pinned_name_keys().next().is_some()
                || self.lookup.directory.has_name_key_of(key.draft)
                || self.vouches_for(key) == Some(true)
        };
        self.token_type() == TokenType::RateLimited
            && !self.proposed_name_key().is_some_and(is_settled)
    }

    /// The one name of `origin_info` that a rate limit applies to, or none.
    pub(in crate::tokens) fn origin_name(&self) -> &str {
        let asked = &self.challenge.token_challenge;
        let prefers_page = self.proposed_name_key().is_some_and(|key| key.draft.prefers_page);
        let page = self.situation.page.as_ref().filter(|_| prefers_page);
        let page = page.and_then(|page| asked.name_of(page));
        page.or_else(|| asked.name_of(self.origin().server())).unwrap_or_default()
    }

    fn pins(&self) -> Option<Vec<&[u8]>> {
        let pins = self.issuer.pinned_keys.as_ref()?.iter().map(Vec::as_slice);
        Some(pins.filter(|key| self.token_type().fits(key)).collect())
    }

    fn directory_keys(&self) -> Option<Vec<&ListedKey>> {
        let mut keys = self.lookup.directory.keys_of(self.token_type())?;
        keys.retain(|key| {
            self.token_type() != TokenType::RateLimited || key.serves(self.origin_name())
        });
        Some(keys)
    }

    /// The directory's keys that are in force, best first. Cloudflare's issuer has none for two
    /// hours after each rotation, and signs with the next. So without any, the coming ones count.
    fn current_keys(&self) -> Option<Vec<&[u8]>> {
        let keys = self.directory_keys()?;
        let patience = if keys.iter().any(|key| self.wait_for(key).is_zero()) {
            Duration::ZERO
        } else if self.challenge.token_key.is_some() {
            Duration::MAX
        } else {
            MOST_EARLINESS
        };
        Some(
            keys.iter()
                .filter(|key| self.wait_for(key) <= patience)
                .map(|key| &key.bytes[..])
                .collect(),
        )
    }

    fn wait_for(&self, key: &ListedKey) -> Duration {
        key.not_before.saturating_sub(self.situation.time)
    }

    fn proposed_name_key(&self) -> Option<&NameKey> {
        self.challenge.name_key.as_ref().or(self.lookup.directory.name_keys.first())
    }

    fn pinned_name_keys(&self) -> impl Iterator<Item = &Vec<u8>> {
        self.issuer.pinned_keys.iter().flatten().filter(|key| NameKey::fits(key))
    }

    /// The word of the pins, or else of the issuer. `None` if neither has any name key.
    fn vouches_for(&self, key: &NameKey) -> Option<bool> {
        let mut known: Vec<_> = self.pinned_name_keys().collect();
        if known.is_empty() {
            known.extend(self.lookup.directory.name_keys.iter().map(|key| &key.bytes));
        }
        (!known.is_empty()).then(|| known.contains(&&key.bytes))
    }
}
