//! A challenge that we may answer: what must be fetched to judge it, and which keys to use.

mod keys;
mod lookup;
mod lookup_state;
#[cfg(test)]
mod tests;

use core::time::Duration;

use zeroize::Zeroizing;

use self::lookup_state::Lookup;
use super::credential::Terms;
use super::{Challenge, Extensions, Issuer, Situation, Token, TokenType};
use crate::arc::Limit;
use crate::prelude::*;
use crate::url::HttpUrl;
use crate::{Result, ensure, error};

/// A challenge for a listed issuer, from an origin that may send it.
#[derive(Clone)]
pub struct Offer {
    /// The challenge.
    pub challenge: Challenge,
    /// Its issuer.
    pub issuer: Issuer,
    situation: Situation,
    lookup: Lookup,
    /// Whether its tokens are for the store, and not for now.
    is_ahead: bool,
}

impl Offer {
    pub(super) fn new(challenge: Challenge, issuer: Issuer, situation: Situation) -> Result<Self> {
        let mut offer =
            Self { challenge, issuer, situation, lookup: Lookup::default(), is_ahead: false };
        offer.require_current(offer.situation.time)?;
        if offer.token_type() == TokenType::Arc {
            offer.issuer.arc_profile.require_defined(offer.limit()?)?;
        }
        if offer.token_type() == TokenType::RateLimited
            && let Some(name_key) = &offer.challenge.name_key
        {
            name_key.decode()?;
        }
        offer.begin_lookup()?;
        Ok(offer)
    }

    /// The same offer, for tokens that answer its challenge when that comes again.
    pub fn ahead(self) -> Result<Self> {
        ensure!(
            self.token_type().can_be_stocked(),
            Unsupported,
            "rate-limited tokens and ARC cannot be prefetched"
        );
        ensure!(
            self.issuer.batch.is_none_or(|batch| batch.form.carries(self.token_type())),
            Unsupported,
            "tokens on RSA come only in batches of the form \"generic\""
        );
        Ok(Self { is_ahead: true, ..self })
    }

    pub(super) fn is_ahead(&self) -> bool {
        self.is_ahead
    }

    /// The kind of token that is asked for.
    pub fn token_type(&self) -> TokenType {
        self.challenge.token_challenge.token_type()
    }

    /// The URL that sent the challenge.
    pub fn origin(&self) -> &HttpUrl {
        &self.situation.origin
    }

    /// Fails once the challenge's `max-age` has passed, since the origin would refuse the token.
    pub fn require_current(&self, now: Duration) -> Result<()> {
        let Some(max_age) = self.challenge.max_age.filter(|_| !self.is_ahead) else {
            return Ok(());
        };
        let is_current = now.saturating_sub(self.situation.time).as_secs() < u64::from(max_age);
        ensure!(is_current, Policy, "the challenge's max-age of {max_age} s has passed");
        Ok(())
    }

    /// All that an ARC challenge comes to.
    pub fn terms(&self) -> Result<Terms> {
        let challenge = &self.challenge.token_challenge;
        Terms::new(self.issuer.arc_profile, challenge, self.token_key()?, self.limit()?)
    }

    /// The value of the `Authorization` header that answers this offer with `token`.
    pub fn authorization(&self, token: &Token) -> Zeroizing<String> {
        let is_quoted = self.situation.quotes_token.unwrap_or(self.challenge.is_quoted);
        token.authorization(self.extensions(), is_quoted)
    }

    /// The metadata of its tokens. It is the caller's alone, as an origin's could mark the client.
    pub(super) fn extensions(&self) -> Option<&Extensions> {
        (self.token_type() == TokenType::PublicMetadata).then_some(&self.issuer.extensions)
    }

    pub(super) fn request_url(&self) -> Result<&HttpUrl> {
        let listed = self.lookup.directory.request_url.as_ref();
        self.issuer.request_url.as_ref().or(listed).ok_or_else(|| {
            error!(
                Malformed,
                "the issuer's directory has no issuer-request-uri that is https and off loopback: give a requestUrl"
            )
        })
    }

    fn limit(&self) -> Result<Limit> {
        self.issuer.arc_limits.settle(self.challenge.rate_limit.clone().transpose()?)
    }
}
