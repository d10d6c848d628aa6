//! Issues whatever is asked. Only rate-limited tokens are counted, and that by the attester.

use std::collections::BTreeMap;

use p384::NistP384;
use p384::elliptic_curve::group::GroupEncoding;
use rand_core::CryptoRng;
use sha2::{Digest, Sha256, Sha384};
use veilkit::Result;
use veilkit::codec::Reader;
use veilkit::http::Response;
use voprf_ng::{Ristretto255, VoprfServer};

use super::arc::ArcKey;
use super::batch_form::Form;
use super::blind_rsa::RsaKey;
use super::rate_limited::{Draft, NameKey, TokenRequest, blind_key};
use super::{ARC, BLIND_RSA, EARLY_RISTRETTO, RATE_LIMITED, RISTRETTO, VOPRF, voprf};
use crate::common::{internal, random};
use crate::http::{Request, content, empty};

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
    voprf: VoprfServer<NistP384>,
    ristretto: VoprfServer<Ristretto255>,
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

    /// Anything but type 3. The media type tells a batch from one token.
    pub fn issue(&self, request: &Request, rng: &mut impl CryptoRng) -> Response {
        if let Some(form) = Form::of(request) {
            return self.issue_batch(form, request, rng);
        }
        let noun =
            if request.body.starts_with(&ARC.to_be_bytes()) { "credential" } else { "token" };
        if request.header("content-type") != Some(&format!("application/private-{noun}-request")) {
            return empty(415);
        }
        let media_type = format!("application/private-{noun}-response");
        let answer = self.keys.answer(&request.body, rng);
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
        let arc = ArcKey::generate(rng);
        Ok(Self {
            voprf: VoprfServer::new(rng).map_err(internal)?,
            ristretto: VoprfServer::new(rng).map_err(internal)?,
            rsa: RsaKey::new(rsa_pkcs8)?,
            arc_public: arc.encode()?,
            arc,
        })
    }

    pub fn public(&self, token_type: u16) -> Vec<u8> {
        match token_type {
            VOPRF => self.voprf.get_public_key().to_bytes().to_vec(),
            RISTRETTO | EARLY_RISTRETTO => self.ristretto.get_public_key().compress().0.to_vec(),
            ARC => self.arc_public.clone(),
            _ => self.rsa.public.clone(),
        }
    }

    pub fn id(&self, token_type: u16) -> [u8; 32] {
        Sha256::digest(self.public(token_type)).into()
    }

    /// The type and the rest of a request that names a key of ours.
    pub fn addressed<'a>(&self, request: &'a [u8]) -> Option<(u16, &'a [u8])> {
        let (&[high, low, key_byte], rest) = request.split_first_chunk()?;
        let token_type = u16::from_be_bytes([high, low]);
        (key_byte == self.id(token_type)[31]).then_some((token_type, rest))
    }

    /// The answer to a request for one token or credential.
    pub fn answer(&self, request: &[u8], rng: &mut impl CryptoRng) -> Option<Vec<u8>> {
        match self.addressed(request)? {
            (BLIND_RSA, blinded) => self.rsa.sign(blinded, rng),
            (ARC, blinded) => self.arc.respond(blinded, rng).ok(),
            (token_type, blinded) if voprf::element_len(token_type) == Some(blinded.len()) => {
                Some(self.evaluate(token_type, blinded, rng)?.concat())
            }
            _ => None,
        }
    }

    /// The evaluated elements, and the proof for them all.
    pub fn evaluate(
        &self,
        token_type: u16,
        blinded: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Option<[Vec<u8>; 2]> {
        let elements = blinded.chunks(voprf::element_len(token_type)?);
        match token_type {
            VOPRF => voprf::evaluate(&self.voprf, elements, rng),
            _ => voprf::evaluate(&self.ristretto, elements, rng),
        }
    }

    /// Whether `authenticator` is ours, for any type but ARC.
    pub fn authenticates(&self, token_type: u16, input: &[u8], authenticator: &[u8]) -> bool {
        match token_type {
            VOPRF => self.voprf.evaluate(input).is_ok_and(|output| *output == *authenticator),
            RISTRETTO | EARLY_RISTRETTO => {
                self.ristretto.evaluate(input).is_ok_and(|output| *output == *authenticator)
            }
            _ => self.rsa.has_signed(input, authenticator),
        }
    }
}
