//! Asks for a token on every request, and takes each once.

use std::collections::{BTreeMap, BTreeSet};

use rand_core::CryptoRng;
use sha2::{Digest, Sha256};
use veilkit::arc::{Limit, Profile};
use veilkit::codec::{Reader, Writer};
use veilkit::http::Response;
use veilkit::{Result, bail, ensure, error, text};

use super::arc::Expected;
use super::{ARC, BLIND_RSA, Issuer, RATE_LIMITED, VOPRF};
use crate::http::{Request, content, with_header};
use crate::{internal, random};

/// A token's type, nonce, challenge digest and key ID.
const TOKEN_INPUT_LEN: usize = 2 + 3 * 32;

#[derive(Default)]
pub struct Origin {
    /// The redemption contexts that await an answer, by the digest of their challenge.
    open: BTreeMap<[u8; 32], Vec<u8>>,
    /// The nonces of tokens, and the tags of presentations.
    spent: BTreeSet<Vec<u8>>,
}

/// What a URL's query asks for.
struct Resource<'a> {
    host: &'a str,
    token_type: u16,
    /// Type 3's parameter for the issuer's name key.
    name_key_parameter: Option<&'static str>,
    limit: Limit,
    profile: &'static Profile,
    has_fresh_context: bool,
    sends_keys: bool,
}

impl Origin {
    pub fn serve(
        &mut self,
        request: &Request,
        issuer: &mut Issuer,
        rng: &mut impl CryptoRng,
    ) -> Result<Response> {
        let resource = match Resource::of(request) {
            Ok(resource) => resource,
            Err(error) => return Ok(content(404, "text/plain", error.to_string())),
        };
        let token = request.header("authorization").and_then(|value| {
            text::from_base64url(value.strip_prefix("PrivateToken token=")?.trim_matches('"'))
        });
        if token.is_some_and(|token| self.redeem(&resource, &token, issuer).is_ok()) {
            return Ok(content(200, "text/plain", "The token was accepted."));
        }

        if resource.token_type == RATE_LIMITED {
            issuer.limits.insert(resource.host.into(), resource.limit.get());
        }
        let context = if resource.has_fresh_context { &random::<32>(rng)[..] } else { &[] };
        let challenge = resource.challenge(issuer, context)?;
        if resource.has_fresh_context {
            self.open.insert(Sha256::digest(&challenge).into(), context.into());
        }
        let refusal = content(401, "text/plain", "A token is needed.");
        Ok(with_header(refusal, "www-authenticate", &resource.header(issuer, &challenge)))
    }

    fn redeem(&mut self, resource: &Resource<'_>, token: &[u8], issuer: &Issuer) -> Result<()> {
        let (token_type, nonce, digest, key_id, proof) =
            Reader::read_all(token, "the token", |reader| {
                let (token_type, nonce_size) =
                    (reader.u16()?, if resource.token_type == ARC { 4 } else { 32 });
                Ok((
                    token_type,
                    reader.bytes(nonce_size)?,
                    reader.array()?,
                    reader.array()?,
                    reader.rest(),
                ))
            })?;
        let context = self.open.get(&digest).filter(|_| resource.has_fresh_context);
        let context = context.map_or(&[][..], Vec::as_slice);
        let is_ours = token_type == resource.token_type
            && key_id == issuer.keys.id(token_type)
            && context.is_empty() != resource.has_fresh_context
            && digest == *Sha256::digest(resource.challenge(issuer, context)?);
        ensure!(is_ours, VerificationFailed, "the token answers another challenge");

        let once = if token_type == ARC {
            let expected = Expected {
                profile: resource.profile,
                limit: resource.limit,
                request_context: &resource.arc_context(issuer, &[])?,
                presentation_context: &resource.arc_context(issuer, context)?,
            };
            issuer.keys.arc.verify(
                &expected,
                Reader::read_all(nonce, "the nonce", Reader::u32)?,
                proof,
            )?
        } else {
            let input = &token[..TOKEN_INPUT_LEN];
            let is_genuine = match token_type {
                VOPRF => *issuer.keys.voprf.evaluate(input).map_err(internal)? == *proof,
                _ => issuer.keys.rsa.has_signed(input, proof),
            };
            ensure!(is_genuine, VerificationFailed, "the token is forged");
            nonce.into()
        };
        ensure!(self.spent.insert(once), VerificationFailed, "the token is spent");
        self.open.remove(&digest);
        Ok(())
    }
}

impl<'a> Resource<'a> {
    fn of(request: &'a Request) -> Result<Self> {
        let (token_type, name_key_parameter) = match request.parameter("type") {
            Some("voprf") => (VOPRF, None),
            Some("blindRsa") | None => (BLIND_RSA, None),
            Some("rateLimited01") => (RATE_LIMITED, Some("origin-name-key")),
            Some("rateLimited06") => (RATE_LIMITED, Some("issuer-encap-key")),
            Some("arc") => (ARC, None),
            Some(other) => bail!(InvalidArgument, "there is no token type {other}"),
        };
        let limit = request.parameter("limit").unwrap_or("3").parse().ok().and_then(Limit::new);
        let flag = |name| request.parameter(name).and_then(|value| value.parse().ok());
        Ok(Self {
            host: &request.host,
            token_type,
            name_key_parameter,
            limit: limit.ok_or_else(|| error!(InvalidArgument, "limit must be from 1 to 2^32"))?,
            profile: Profile::named(request.parameter("arcProfile").unwrap_or("yun-00"))?,
            has_fresh_context: flag("freshContext").unwrap_or(token_type != ARC),
            sends_keys: flag("sendsKeys").unwrap_or(true),
        })
    }

    fn challenge(&self, issuer: &Issuer, context: &[u8]) -> Result<Vec<u8>> {
        let mut challenge = self.token_type.to_be_bytes().to_vec();
        challenge.put_opaque::<2>("the issuer's name", issuer.name.as_bytes())?;
        challenge.put_opaque::<1>("the context", context)?;
        challenge.put_opaque::<2>("the origin's name", self.host.as_bytes())?;
        if self.token_type == ARC {
            challenge.put_opaque::<1>("the credential's context", &[])?;
        }
        Ok(challenge)
    }

    fn header(&self, issuer: &Issuer, challenge: &[u8]) -> String {
        let binary =
            |name, value: &[u8]| format!("{name}=\"{}\"", text::to_padded_base64url(value));
        let mut parameters = vec![binary("challenge", challenge)];
        if self.sends_keys {
            parameters.push(binary("token-key", &issuer.keys.public(self.token_type)));
            parameters.extend(
                self.name_key_parameter.map(|name| binary(name, &issuer.name_key.encode())),
            );
        }
        if self.token_type == ARC {
            parameters.push(format!("rate-limit={}", self.limit));
        }
        format!("PrivateToken {}", parameters.join(", "))
    }

    fn arc_context(&self, issuer: &Issuer, context: &[u8]) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        let fields = [issuer.name.as_bytes(), self.host.as_bytes(), context];
        fields.iter().try_for_each(|field| out.put_opaque::<2>("a field", field))?;
        out.put(issuer.keys.id(ARC));
        Ok(out)
    }
}
