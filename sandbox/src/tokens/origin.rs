//! Asks for a token on every request, and takes each once.

use std::collections::{BTreeMap, BTreeSet};

use rand_core::CryptoRng;
use sha2::{Digest, Sha256};
use veilkit::arc::{Limit, Profile};
use veilkit::codec::{Reader, Writer};
use veilkit::http::Response;
use veilkit::{Result, bail, ensure, error, text};

use super::arc::Expected;
use super::{ARC, BLIND_RSA, EARLY_RISTRETTO, Issuer, RATE_LIMITED, RISTRETTO, VOPRF};
use crate::common::random;
use crate::http::{Request, content, empty, with_header};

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
#[expect(clippy::struct_excessive_bools, reason = "each is a switch of its own")]
struct Resource<'a> {
    host: &'a str,
    /// The host, or nothing for a challenge that any origin may send.
    origin_info: &'a str,
    token_type: u16,
    /// Type 3's parameter for the issuer's name key.
    name_key_parameter: Option<&'static str>,
    limit: Limit,
    profile: &'static Profile,
    has_fresh_context: bool,
    /// The redemption context of every challenge, unless each has a fresh one.
    fixed_context: &'static [u8],
    sends_keys: bool,
    /// Without this, it neither writes quotes nor reads them.
    knows_quotes: bool,
    /// A challenge under a key of the origin's own goes before the real one.
    sends_decoy: bool,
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
            let value = value.strip_prefix("PrivateToken token=")?;
            text::from_base64url(if resource.knows_quotes {
                value.trim_matches('"')
            } else {
                value
            })
        });
        if token.is_some_and(|token| self.redeem(&resource, &token, issuer).is_ok()) {
            return Ok(admit(request));
        }

        if resource.token_type == RATE_LIMITED {
            issuer.limits.insert(resource.host.into(), resource.limit.get());
        }
        let context = if resource.has_fresh_context {
            &random::<32>(rng)[..]
        } else {
            resource.fixed_context
        };
        let challenge = resource.challenge(issuer, context)?;
        if resource.has_fresh_context {
            self.open.insert(Sha256::digest(&challenge).into(), context.into());
        }
        let key = issuer.keys.public(resource.token_type);
        let mut header = resource.header(issuer, &challenge, &key);
        if resource.sends_decoy {
            let decoy = [&key[..key.len() - 8], &random::<8>(rng)].concat();
            header = format!("{}, {header}", resource.header(issuer, &challenge, &decoy));
        }
        Ok(with_header(
            content(401, "text/plain", "A token is needed."),
            "www-authenticate",
            &header,
        ))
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
        let is_awaited = context.is_some() == resource.has_fresh_context;
        let context = context.map_or(resource.fixed_context, Vec::as_slice);
        let is_ours = token_type == resource.token_type
            && key_id == issuer.keys.id(token_type)
            && is_awaited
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
            let is_genuine =
                issuer.keys.authenticates(token_type, &token[..TOKEN_INPUT_LEN], proof);
            ensure!(is_genuine, VerificationFailed, "the token is forged");
            nonce.into()
        };
        ensure!(self.spent.insert(once), VerificationFailed, "the token is spent");
        self.open.remove(&digest);
        Ok(())
    }
}

/// What a token gets: the resource, a page that asks for it again, or the way to another.
fn admit(request: &Request) -> Response {
    let redirects = request.parameter("redirects").and_then(|count| count.parse::<u32>().ok());
    if let Some(left) = redirects.and_then(|count| count.checked_sub(1)) {
        let others = request.query.iter().filter(|(name, _)| name != "redirects");
        let mut query: Vec<_> = others.map(|(name, value)| format!("{name}={value}")).collect();
        query.push(format!("redirects={left}"));
        return with_header(empty(302), "location", &format!("?{}", query.join("&")));
    }
    if request.parameter("reloads") == Some("true") {
        return content(200, "text/html", r#"<meta http-equiv="refresh" content="0">Once more."#);
    }
    content(200, "text/plain", "The token was accepted.")
}

impl<'a> Resource<'a> {
    fn of(request: &'a Request) -> Result<Self> {
        let (token_type, name_key_parameter) = match request.parameter("type") {
            Some("voprf") => (VOPRF, None),
            Some("blindRsa") | None => (BLIND_RSA, None),
            Some("rateLimited01") => (RATE_LIMITED, Some("origin-name-key")),
            Some("rateLimited06") => (RATE_LIMITED, Some("issuer-encap-key")),
            Some("ristretto") => (RISTRETTO, None),
            Some("kagi") => (EARLY_RISTRETTO, None),
            Some("arc") => (ARC, None),
            Some(other) => bail!(InvalidArgument, "there is no token type {other}"),
        };
        let limit = request.parameter("limit").unwrap_or("3").parse().ok().and_then(Limit::new);
        let flag = |name| request.parameter(name).and_then(|value| value.parse().ok());
        let has_fixed_context = flag("fixedContext").unwrap_or(false);
        Ok(Self {
            host: &request.host,
            origin_info: if flag("namesOrigin").unwrap_or(true) { &request.host } else { "" },
            token_type,
            name_key_parameter,
            limit: limit.ok_or_else(|| error!(InvalidArgument, "limit must be from 1 to 2^32"))?,
            profile: Profile::named(request.parameter("arcProfile").unwrap_or("yun-00"))?,
            has_fresh_context: flag("freshContext")
                .unwrap_or(token_type != ARC && !has_fixed_context),
            // Cloudflare's origin has this one.
            fixed_context: if has_fixed_context { &[0xfe; 32] } else { &[] },
            sends_keys: flag("sendsKeys").unwrap_or(true),
            knows_quotes: flag("knowsQuotes").unwrap_or(true),
            sends_decoy: flag("sendsDecoy").unwrap_or(false),
        })
    }

    fn challenge(&self, issuer: &Issuer, context: &[u8]) -> Result<Vec<u8>> {
        let mut challenge = self.token_type.to_be_bytes().to_vec();
        challenge.put_opaque::<2>("the issuer's name", issuer.name.as_bytes())?;
        challenge.put_opaque::<1>("the context", context)?;
        challenge.put_opaque::<2>("the origin's name", self.origin_info.as_bytes())?;
        if self.token_type == ARC {
            challenge.put_opaque::<1>("the credential's context", &[])?;
        }
        Ok(challenge)
    }

    fn header(&self, issuer: &Issuer, challenge: &[u8], token_key: &[u8]) -> String {
        let quote = if self.knows_quotes { "\"" } else { "" };
        let binary = |name, value: &[u8]| {
            format!("{name}={quote}{}{quote}", text::to_padded_base64url(value))
        };
        let mut parameters = vec![binary("challenge", challenge)];
        if self.sends_keys {
            parameters.push(binary("token-key", token_key));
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
        let fields = [issuer.name.as_bytes(), self.origin_info.as_bytes(), context];
        fields.iter().try_for_each(|field| out.put_opaque::<2>("a field", field))?;
        out.put(issuer.keys.id(ARC));
        Ok(out)
    }
}
