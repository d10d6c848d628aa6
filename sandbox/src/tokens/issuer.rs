//! Issues whatever is asked. Only rate-limited tokens are counted, and that by the attester.

use std::collections::BTreeMap;

use p384::NistP384;
use p384::elliptic_curve::group::GroupEncoding;
use rand_core::CryptoRng;
use serde_json::json;
use sha2::{Digest, Sha256, Sha384};
use veilkit::codec::Reader;
use veilkit::http::Response;
use veilkit::{Result, text};
use voprf_ng::{BlindedElement, VoprfServer};

use super::arc::ArcKey;
use super::blind_rsa::RsaKey;
use super::rate_limited::{Draft, NameKey, TokenRequest, blind_key};
use super::{ARC, BLIND_RSA, POLICY_WINDOW, RATE_LIMITED, VOPRF};
use crate::http::{Request, content, empty, json, with_header};
use crate::{internal, random};

const REQUEST_PATH: &str = "/issuer/token-request";

pub struct Issuer {
    pub name: String,
    pub keys: Keys,
    pub name_key: NameKey,
    /// From which each origin's secret is derived.
    origin_seed: [u8; 32],
    /// The origins that it serves with rate-limited tokens, and their limits.
    pub limits: BTreeMap<String, u64>,
}

pub struct Keys {
    pub voprf: VoprfServer<NistP384>,
    pub rsa: RsaKey,
    pub arc: ArcKey,
    arc_public: Vec<u8>,
}

/// What the issuer tells the attester.
pub struct Grant {
    pub body: Vec<u8>,
    pub index_key: Vec<u8>,
    pub limit: u64,
}

impl Issuer {
    pub fn new(name: String, rsa_pkcs8: &[u8], rng: &mut impl CryptoRng) -> Result<Self> {
        Ok(Self {
            name,
            keys: Keys::generate(rsa_pkcs8, rng)?,
            name_key: NameKey::derive(1, &random::<32>(rng)),
            origin_seed: random(rng),
            limits: BTreeMap::new(),
        })
    }

    pub fn rotate_keys(&mut self, rsa_pkcs8: &[u8], rng: &mut impl CryptoRng) -> Result<()> {
        self.keys = Keys::generate(rsa_pkcs8, rng)?;
        Ok(())
    }

    /// As RFC 9578 and rate-limit -06 have it.
    pub fn directory(&self) -> Response {
        let keys = [VOPRF, BLIND_RSA, RATE_LIMITED, ARC].map(|token_type| {
            let key = text::to_padded_base64url(&self.keys.public(token_type));
            json!({ "token-type": token_type, "token-key": key })
        });
        let directory = json!({
            "issuer-policy-window": POLICY_WINDOW,
            "issuer-request-uri": REQUEST_PATH,
            "encap-keys": [text::to_padded_base64url(&self.name_key.encode())],
            "token-keys": keys,
        });
        cacheable(json(200, "application/private-token-issuer-directory", &directory))
    }

    /// As rate-limit -01 has it.
    pub fn directory_01() -> Response {
        let directory = json!({
            "issuer-policy-window": POLICY_WINDOW,
            "issuer-request-uri": REQUEST_PATH,
            "origin-name-key-uri": "/issuer/name-key",
        });
        cacheable(json(200, "application/json", &directory))
    }

    /// Types 1 and 2, and ARC.
    pub fn issue(&self, request: &Request, rng: &mut impl CryptoRng) -> Response {
        let Some((&[high, low, key_byte], blinded)) = request.body.split_first_chunk() else {
            return empty(422);
        };
        let token_type = u16::from_be_bytes([high, low]);
        let noun = if token_type == ARC { "credential" } else { "token" };
        if request.header("content-type") != Some(&format!("application/private-{noun}-request")) {
            return empty(415);
        }
        let answer = match token_type {
            _ if key_byte != self.keys.id(token_type)[31] => None,
            VOPRF => evaluate(&self.keys.voprf, blinded, rng),
            BLIND_RSA => self.keys.rsa.sign(blinded, rng),
            ARC => self.keys.arc.respond(blinded, rng).ok(),
            _ => None,
        };
        let media_type = format!("application/private-{noun}-response");
        answer.map_or_else(|| empty(422), |answer| content(200, &media_type, answer))
    }

    /// Type 3, for the attester. Fails with a status.
    pub fn grant(
        &self,
        draft: Draft,
        request: &TokenRequest<'_>,
        rng: &mut impl CryptoRng,
    ) -> Result<Grant, u16> {
        const BAD: u16 = 400;
        let opened = self.name_key.open(request.head, request.encrypted).ok_or(BAD)?;
        let (asked, padded) =
            Reader::read_all(&opened.plaintext, "the request", |reader| match draft {
                Draft::V01 => Ok((request.in_the_clear, reader.rest())),
                Draft::V06 => Ok((reader.bytes(1 + self.keys.rsa.size())?, reader.opaque::<2>()?)),
            })
            .or(Err(BAD))?;
        let origin = str::from_utf8(padded).ok().filter(|name| name.len() % 32 == 0).ok_or(BAD)?;
        let origin = origin.trim_end_matches('\0').to_ascii_lowercase();
        let limit = *self.limits.get(&origin).ok_or(BAD)?;
        let blinded = asked.strip_prefix(&self.keys.id(RATE_LIMITED)[31..]).ok_or(401_u16)?;

        let secret = Sha384::new_with_prefix(self.origin_seed).chain_update(origin).finalize();
        let index_key = blind_key(request.request_key, &secret, &draft.context("IssuerBlind"));
        let signature = self.keys.rsa.sign(blinded, rng).ok_or(BAD)?;
        let body = match draft {
            Draft::V01 => signature,
            Draft::V06 => opened.seal_answer(random(rng), &signature).ok_or(BAD)?,
        };
        Ok(Grant { body, index_key: index_key.ok_or(BAD)?, limit })
    }
}

impl Keys {
    fn generate(rsa_pkcs8: &[u8], rng: &mut impl CryptoRng) -> Result<Self> {
        let (voprf, arc) = (VoprfServer::new(rng).map_err(internal)?, ArcKey::generate(rng));
        Ok(Self { voprf, rsa: RsaKey::new(rsa_pkcs8)?, arc_public: arc.encode()?, arc })
    }

    pub fn public(&self, token_type: u16) -> Vec<u8> {
        match token_type {
            VOPRF => self.voprf.get_public_key().to_bytes().to_vec(),
            ARC => self.arc_public.clone(),
            _ => self.rsa.public.clone(),
        }
    }

    pub fn id(&self, token_type: u16) -> [u8; 32] {
        Sha256::digest(self.public(token_type)).into()
    }
}

/// `TokenResponse` of type 1.
pub fn evaluate(
    key: &VoprfServer<NistP384>,
    blinded: &[u8],
    rng: &mut impl CryptoRng,
) -> Option<Vec<u8>> {
    let blinded = BlindedElement::deserialize(blinded).ok().filter(|_| blinded.len() == 49)?;
    let evaluated = key.blind_evaluate(rng, &blinded).ok()?;
    Some([&evaluated.message.serialize()[..], &evaluated.proof.serialize()].concat())
}

fn cacheable(response: Response) -> Response {
    with_header(response, "cache-control", "max-age=86400")
}
