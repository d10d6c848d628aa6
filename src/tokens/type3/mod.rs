//! Token type 3: rate-limited tokens. The attester knows the client, and counts its tokens for an
//! origin that it knows only by an alias. The issuer knows the origin, and not the client.

mod client_key;
pub mod draft;
pub mod name_key;

use rand_core::CryptoRng;
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use self::client_key::random_blind;
pub use self::client_key::{ClientKey, RequestKey};
use self::name_key::NameKey;
use super::{KeyId, Token, TokenChallenge, TokenInput, TokenType, type2};
use crate::codec::Writer;
use crate::hpke::{Ciphers, ResponseKey};
use crate::prelude::*;
use crate::url::ServerName;
use crate::{Result, text};

/// What the names of the three headers begin with, unless the caller says otherwise.
pub const HEADER_PREFIX: &str = "Sec-Token-";

/// The labels of -06's vectors and reference code. Its text has others.
const REQUEST_LABEL: &[u8] = b"TokenRequest";
const RESPONSE_LABEL: &[u8] = b"TokenResponse";

/// What goes into one request.
pub(super) struct Inputs<'a> {
    pub challenge: &'a TokenChallenge,
    pub token_key: &'a [u8],
    pub name_key: &'a NameKey,
    /// As the challenge spells it, or empty.
    pub origin_name: &'a str,
    pub client_key: &'a ClientKey,
}

/// A request for the attester.
pub(super) struct Outgoing {
    /// The encoded `TokenRequest`.
    pub body: Vec<u8>,
    /// Their names lack the prefix.
    pub headers: [(&'static str, String); 3],
}

pub(super) struct State {
    rsa: type2::State,
    response_key: Option<ResponseKey>,
}

impl State {
    pub(super) async fn new(
        inputs: &Inputs<'_>,
        ciphers: &impl Ciphers,
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Outgoing)> {
        let Inputs { challenge, token_key, name_key, origin_name, client_key } = *inputs;
        let (draft, key_id) = (name_key.draft, KeyId::of(token_key));
        let (recipient, suite) = name_key.decode()?;
        let input = TokenInput::random(challenge, key_id, rng);
        let (rsa, blinded) = type2::State::new(input, token_key, &[4096], rng)?;
        let blind = random_blind(rng);
        let request_key = client_key.blinded(&blind, draft.blinding_context)?;

        let (asked, name) = ([&[key_id.truncated()], &blinded[..]].concat(), pad(origin_name));
        let mut body = TokenType::RateLimited.number().to_be_bytes().to_vec();
        let mut plaintext = Zeroizing::new(Vec::with_capacity(asked.len() + 2 + name.len()));
        if draft.encrypts_all {
            plaintext.put(asked);
            plaintext.put_opaque::<2>("the origin's name", &name)?;
        } else {
            body.put(asked);
            plaintext.put(name);
        }
        body.put(request_key.public());
        body.put(Sha256::digest(&name_key.bytes));

        let sender = recipient.sender(REQUEST_LABEL, ciphers).await?;
        let response_key = sender.response_key(RESPONSE_LABEL);
        let sealed = sender.seal(&[&suite[..], &body].concat(), &plaintext, ciphers).await?;
        body.put_opaque::<2>("the encrypted request", &[sealed.enc, sealed.payload].concat())?;
        body.put(request_key.sign(&body));

        let issuer = if draft.alias_per_issuer { challenge.issuer_name() } else { "" };
        let headers = [
            (
                draft.alias_header,
                &client_key.alias(&canonical(origin_name), &canonical(issuer))[..],
            ),
            ("Client", &client_key.public()),
            ("Request-Blind", &blind),
        ]
        .map(|(name, value)| (name, text::to_byte_sequence(value)));
        let response_key = draft.encrypts_all.then_some(response_key);
        Ok((Self { rsa, response_key }, Outgoing { body, headers }))
    }

    pub(super) async fn finalize(self, response: &[u8], ciphers: &impl Ciphers) -> Result<Token> {
        match self.response_key {
            Some(key) => self.rsa.finalize(&key.open(response, ciphers).await?),
            None => self.rsa.finalize(response),
        }
    }
}

/// Zeros up to a multiple of 32 bytes, so that the length tells the attester little.
fn pad(name: &str) -> Vec<u8> {
    let mut padded = name.as_bytes().to_vec();
    padded.resize(name.len().max(1).next_multiple_of(32), 0);
    padded
}

/// One spelling for each server, so that its alias does not depend on the challenge's.
fn canonical(name: &str) -> String {
    ServerName::parse(name, 443).map(|server| server.to_string()).unwrap_or_default()
}
