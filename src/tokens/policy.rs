//! Which challenges the client answers, and with which key.
//!
//! An origin chooses what it asks for. A key or an issuer that it shows to one client alone would
//! mark that client, so both must be vouched for by the caller or by the issuer.

use std::time::Duration;

use super::{Challenge, Directory};
use crate::error::Quoted;
use crate::http::{Request, Response};
use crate::url::{HttpUrl, ServerName};
use crate::{Error, ErrorKind, Result, ensure, error};

/// Judging a key can cost a request to its issuer, so one header cannot have us judge thousands.
const MAX_OFFERS: usize = 8;

/// The issuers that the caller trusts.
pub struct Policy {
    /// No other is ever contacted.
    pub issuers: Vec<Issuer>,
}

/// The caller's word on one issuer.
#[derive(Clone, Debug)]
pub struct Issuer {
    /// The name that challenges use.
    pub name: String,
    /// Where its directory is.
    pub directory: HttpUrl,
    /// Where token requests go, whatever the directory says.
    pub request_url: Option<HttpUrl>,
    /// The only keys to accept, whatever the directory says.
    pub pinned_keys: Option<Vec<Vec<u8>>>,
}

/// A challenge for a listed issuer, from an origin that may send it.
#[derive(Clone, Debug)]
pub struct Offer {
    /// The challenge.
    pub challenge: Challenge,
    /// Its issuer.
    pub issuer: Issuer,
}

impl Policy {
    /// The challenges in `header` that we may answer, in order. If there is none, the error is that
    /// of the first which came closest.
    pub fn offers(&self, header: &str, origin: &ServerName) -> Result<Vec<Offer>> {
        let closeness = |error: &Error| match error.kind() {
            ErrorKind::Policy => 2,
            ErrorKind::Malformed => 1,
            _ => 0,
        };
        let (mut offers, mut reasons) = (Vec::new(), Vec::new());
        for challenge in Challenge::parse_all(header)? {
            match challenge.and_then(|challenge| self.offer(challenge, origin)) {
                Ok(offer) => offers.push(offer),
                Err(reason) => reasons.push(reason),
            }
        }
        if offers.is_empty() {
            let closest = reasons.into_iter().rev().max_by_key(closeness);
            return Err(closest.unwrap_or_else(|| {
                error!(Unsupported, "the header has no PrivateToken challenge")
            }));
        }
        offers.truncate(MAX_OFFERS);
        Ok(offers)
    }

    fn offer(&self, challenge: Challenge, origin: &ServerName) -> Result<Offer> {
        let asked = &challenge.token_challenge;
        ensure!(
            asked.is_for(origin),
            Policy,
            "the challenge came from {origin}, but is for {}",
            Quoted(&asked.origins().collect::<Vec<_>>().join(","))
        );
        let name = asked.issuer_name();
        let issuer = self.issuers.iter().find(|issuer| issuer.name.eq_ignore_ascii_case(name));
        let issuer = issuer.ok_or_else(|| {
            error!(Policy, "the challenge's issuer, {}, is not listed in issuers", Quoted(name))
        })?;
        Ok(Offer { challenge, issuer: issuer.clone() })
    }
}

impl Issuer {
    /// Where the issuer called `name` keeps its directory, unless the caller says otherwise.
    pub fn well_known_directory(name: &str) -> Result<HttpUrl> {
        let server = ServerName::parse(name, 443).ok_or_else(|| {
            error!(InvalidArgument, "the issuer name {} is not host[:port]", Quoted(name))
        })?;
        HttpUrl::parse(&format!("https://{server}{}", Directory::WELL_KNOWN_PATH))
    }

    /// The request for the directory, unless the caller gave all that it would tell.
    pub fn directory_request(&self) -> Option<Request> {
        let needed = self.request_url.is_none() || self.pinned_keys.is_none();
        needed.then(|| Request::get(self.directory.as_str().into(), Directory::MEDIA_TYPE))
    }

    /// Reads the answer to [`Self::directory_request`].
    pub fn read_directory(&self, response: &Response) -> Result<Directory> {
        match response.status {
            _ if response.is_success() => Directory::parse(&response.body),
            // An issuer that publishes no directory lists no keys.
            404 if self.request_url.is_some() => Ok(Directory::default()),
            status => Err(Error::new(
                ErrorKind::Rejected { status, problem: None },
                format_args!("{} answered with status {status}", self.directory.as_str()),
            )),
        }
    }
}

impl Offer {
    /// The key to use: the challenge's if it is vouched for, or the best known if it has none.
    /// `now` counts from the Unix epoch.
    pub fn token_key<'a>(&'a self, directory: &'a Directory, now: Duration) -> Result<&'a [u8]> {
        let name = Quoted(&self.issuer.name);
        let token_type = self.challenge.token_challenge.token_type();
        let (vouched, source) = match &self.issuer.pinned_keys {
            Some(pins) => (Some(pins.iter().map(Vec::as_slice).collect()), "the tokenKeys"),
            None => (directory.keys(token_type, now), "the current keys in the directory"),
        };
        let Some(key) = self.challenge.token_key.as_deref() else {
            return vouched.and_then(|keys| keys.first().copied()).ok_or_else(|| {
                error!(Policy, "the challenge has no token-key, and none is known for {name}")
            });
        };
        ensure!(
            vouched.is_none_or(|keys| keys.contains(&key)),
            Policy,
            "the challenge's token-key is not among {source} of {name}"
        );
        Ok(key)
    }
}
