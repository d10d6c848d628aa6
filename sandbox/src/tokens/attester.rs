//! Vouches for everyone, and counts each Client Key's rate-limited tokens for each origin.

use std::collections::BTreeMap;

use rand_core::CryptoRng;
use veilkit::http::Response;
use veilkit::text;

use super::rate_limited::{Draft, TokenRequest, blind_key, issuers_alias};
use super::{Issuer, POLICY_WINDOW, RATE_LIMITED};
use crate::http::{Request, content, empty};

const BAD: u16 = 400;

#[derive(Default)]
pub struct Attester {
    /// By the policy window and the issuer's alias, which is one for each client and origin.
    counters: BTreeMap<(u64, [u8; 48]), Counter>,
}

struct Counter {
    /// What the client calls the origin. It may not change that.
    clients_alias: Vec<u8>,
    issued: u64,
}

impl Attester {
    pub fn forward(
        &mut self,
        request: &Request,
        issuer: &Issuer,
        rng: &mut impl CryptoRng,
    ) -> Response {
        if request.parameter("issuer") != Some(&issuer.name) {
            return empty(BAD);
        }
        if !request.body.starts_with(&RATE_LIMITED.to_be_bytes()) {
            return issuer.issue(request, rng);
        }
        self.count(request, issuer, rng).unwrap_or_else(empty)
    }

    /// Fails with a status.
    fn count(
        &mut self,
        request: &Request,
        issuer: &Issuer,
        rng: &mut impl CryptoRng,
    ) -> Result<Response, u16> {
        let media_type = request.header("content-type").unwrap_or_default();
        let draft = Draft::of_media_type(media_type).ok_or(415_u16)?;
        let header = |name: &str, size: usize| {
            let named = |prefix| request.header(&format!("{prefix}-token-{name}"));
            let value =
                named("sec").or_else(|| named("x"))?.strip_prefix(':')?.strip_suffix(':')?;
            text::from_base64(value).filter(|bytes| bytes.len() == size)
        };
        let clients_alias = header(draft.alias_header(), 32).ok_or(BAD)?;
        let (client_key, blind) =
            header("client", 49).zip(header("request-blind", 48)).ok_or(BAD)?;

        let context = draft.context("ClientBlind");
        let asked = TokenRequest::verify(draft, &request.body, issuer.keys.rsa.size())
            .filter(|asked| issuer.name_key.has_id(asked.name_key_id))
            .filter(|asked| {
                blind_key(&client_key, &blind, &context).as_deref() == Some(asked.request_key)
            })
            .ok_or(BAD)?;
        let grant = issuer.grant(draft, &asked, rng)?;

        let alias =
            issuers_alias(draft, &client_key, &grant.index_key, (&blind, &context)).ok_or(BAD)?;
        let counter = self.counters.entry((request.received_at / POLICY_WINDOW, alias));
        let counter =
            counter.or_insert(Counter { clients_alias: clients_alias.clone(), issued: 0 });
        if counter.clients_alias != clients_alias {
            return Err(BAD);
        }
        if counter.issued >= grant.limit {
            return Err(429);
        }
        counter.issued += 1;
        Ok(content(200, &media_type.replace("request", "response"), grant.body))
    }
}
