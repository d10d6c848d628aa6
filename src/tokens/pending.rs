//! One token between its request and the issuer's answer, for the types that need no stored secret.

use rand_core::CryptoRng;

#[cfg(feature = "batches")]
use super::voprf::Ristretto255;
use super::voprf::{Blinded, Key, P384, Suite};
use super::{Extensions, KeyId, Token, TokenChallenge, TokenInput, TokenType, type2};
use crate::codec::Writer;
use crate::prelude::*;
use crate::{Result, bail};

/// The secrets that turn an issuer's answer into a token. Finalising uses them up.
pub struct PendingToken {
    token_type: TokenType,
    finalize: Finalize,
}

/// A closure and not an enum, so that a wasm file which begins no token of a type has no code to
/// finish one.
type Finalize = Box<dyn FnOnce(&[u8]) -> Result<Token>>;

impl PendingToken {
    /// Starts an issuance without public metadata. Returns the encoded `TokenRequest` too.
    pub fn new(
        challenge: &TokenChallenge,
        token_key: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Vec<u8>)> {
        Self::with_extensions(challenge, token_key, &Extensions::default(), rng)
    }

    /// As [`Self::new`]. A request of type 0xDA7A ends with `extensions`, and others ignore them.
    pub fn with_extensions(
        challenge: &TokenChallenge,
        token_key: &[u8],
        extensions: &Extensions,
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Vec<u8>)> {
        let (token_type, key_id) = (challenge.token_type(), KeyId::of(token_key));
        let input = TokenInput::random(challenge, key_id, rng);
        let (finalize, blinded) = match token_type {
            TokenType::Voprf => voprf::<P384>(input, token_key, rng)?,
            TokenType::BlindRsa => rsa(type2::State::new(input, token_key, &[], rng)?),
            #[cfg(feature = "batches")]
            TokenType::Ristretto | TokenType::EarlyRistretto => {
                voprf::<Ristretto255>(input, token_key, rng)?
            }
            #[cfg(feature = "batches")]
            TokenType::PublicMetadata => {
                rsa(type2::State::with_metadata(input, token_key, extensions.as_bytes(), rng)?)
            }
            _ => bail!(Unsupported, "this token type needs stored secrets: use createTokenClient"),
        };
        let mut request = token_type.request(key_id, &blinded);
        if token_type == TokenType::PublicMetadata {
            request.put(extensions.as_bytes());
        }
        Ok((Self { token_type, finalize }, request))
    }

    /// The kind of token that was asked for.
    pub fn token_type(&self) -> TokenType {
        self.token_type
    }

    /// The size of its `TokenResponse`.
    pub fn response_len(&self) -> usize {
        match self.token_type {
            TokenType::Voprf => 145,
            TokenType::Ristretto | TokenType::EarlyRistretto => 96,
            _ => 256,
        }
    }

    /// Checks a `TokenResponse` and makes the token.
    pub fn finalize(self, token_response: &[u8]) -> Result<Token> {
        (self.finalize)(token_response)
    }
}

fn voprf<S: Suite + 'static>(
    input: TokenInput,
    token_key: &[u8],
    rng: &mut impl CryptoRng,
) -> Result<(Finalize, Vec<u8>)> {
    let (key, blinded) = (Key::<S>::decode(token_key)?, Blinded::new(input, rng));
    let encoded = blinded.encoded.clone();
    Ok((Box::new(move |response| key.finalize(blinded, response)), encoded))
}

fn rsa((state, blinded): (type2::State, Vec<u8>)) -> (Finalize, Vec<u8>) {
    (Box::new(move |response| state.finalize(response)), blinded)
}
