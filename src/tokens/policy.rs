//! Which challenges the client considers, before it asks anyone anything.

use super::{Challenge, Issuer, Offer, Situation, TokenType};
use crate::error::Quoted;
use crate::prelude::*;
use crate::{Error, ErrorKind, Result, ensure, error};

/// Judging a key can cost a request to its issuer, so one header cannot have us judge thousands.
const MAX_OFFERS: usize = 8;

/// The issuers that the caller trusts.
pub struct Policy {
    /// No other is ever contacted.
    pub issuers: Vec<Issuer>,
}

impl Policy {
    /// The challenges in `header` that we may answer, in order, but with the [last
    /// resorts](Offer::is_last_resort) last. If there is none, the error is that of the first which
    /// came closest.
    pub fn offers(&self, header: &str, situation: &Situation) -> Result<Vec<Offer>> {
        let closeness = |error: &Error| match error.kind() {
            ErrorKind::Policy => 2,
            ErrorKind::Unsupported => 0,
            _ => 1,
        };
        let (mut offers, mut last_resorts, mut reasons) = (Vec::new(), Vec::new(), Vec::new());
        for challenge in Challenge::parse_all(header)? {
            match challenge.and_then(|challenge| self.offer(challenge, situation)) {
                Ok(offer) if offer.is_last_resort() => last_resorts.push(offer),
                Ok(offer) => offers.push(offer),
                Err(reason) => reasons.push(reason),
            }
            if offers.len() == MAX_OFFERS {
                break;
            }
        }
        offers.append(&mut last_resorts);
        offers.truncate(MAX_OFFERS);
        if offers.is_empty() {
            let closest = reasons.into_iter().rev().max_by_key(closeness);
            return Err(closest.unwrap_or_else(|| {
                error!(Unsupported, "the header has no PrivateToken challenge")
            }));
        }
        Ok(offers)
    }

    fn offer(&self, challenge: Challenge, situation: &Situation) -> Result<Offer> {
        let (asked, origin) = (&challenge.token_challenge, &situation.origin);
        ensure!(
            asked.is_from(origin),
            Policy,
            "the challenge came from {}{}, but is for {}",
            origin.server(),
            if origin.is_https() { "" } else { " over plain HTTP" },
            Quoted(&asked.origin_info)
        );
        ensure!(
            asked.token_type() != TokenType::Arc || origin.is_secure(),
            Policy,
            "a credential is not shown over plain HTTP, except on loopback"
        );
        let name = asked.issuer_name();
        let issuer = self.issuers.iter().find(|issuer| issuer.name.eq_ignore_ascii_case(name));
        let issuer = issuer.ok_or_else(|| {
            error!(Policy, "the challenge's issuer, {}, is not listed in issuers", Quoted(name))
        })?;
        // The directory's URL is the issuer's own, and the issuer must not see the Client Key.
        ensure!(
            asked.token_type() != TokenType::RateLimited || issuer.request_url.is_some(),
            Policy,
            "rate-limited tokens go through an attester: give its URL as the requestUrl of {}",
            Quoted(name)
        );
        Offer::new(challenge, issuer.clone(), situation.clone())
    }
}
