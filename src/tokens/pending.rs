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
    state: State,
}

enum State {
    P384(Box<(Key<P384>, Blinded<P384>)>),
    #[cfg(feature = "batches")]
    Ristretto(Box<(Key<Ristretto255>, Blinded<Ristretto255>)>),
    BlindRsa(type2::State),
}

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
        let (state, blinded) = match token_type {
            TokenType::Voprf => blind(input, token_key, State::P384, rng)?,
            TokenType::BlindRsa => type2::State::new(input, token_key, &[], rng)
                .map(|(state, blinded)| (State::BlindRsa(state), blinded))?,
            #[cfg(feature = "batches")]
            TokenType::Ristretto | TokenType::EarlyRistretto => {
                blind(input, token_key, State::Ristretto, rng)?
            }
            #[cfg(feature = "batches")]
            TokenType::PublicMetadata => {
                type2::State::with_metadata(input, token_key, extensions.as_bytes(), rng)
                    .map(|(state, blinded)| (State::BlindRsa(state), blinded))?
            }
            _ => bail!(Unsupported, "this token type needs stored secrets: use createTokenClient"),
        };
        let mut request = token_type.request(key_id, &blinded);
        if token_type == TokenType::PublicMetadata {
            request.put(extensions.as_bytes());
        }
        Ok((Self { token_type, state }, request))
    }

    /// The kind of token that was asked for.
    pub fn token_type(&self) -> TokenType {
        self.token_type
    }

    /// The size of its `TokenResponse`.
    pub fn response_len(&self) -> usize {
        match self.state {
            State::P384(_) => 145,
            #[cfg(feature = "batches")]
            State::Ristretto(_) => 96,
            State::BlindRsa(_) => 256,
        }
    }

    /// Checks a `TokenResponse` and makes the token.
    pub fn finalize(self, token_response: &[u8]) -> Result<Token> {
        match self.state {
            State::P384(state) => state.0.finalize(state.1, token_response),
            #[cfg(feature = "batches")]
            State::Ristretto(state) => state.0.finalize(state.1, token_response),
            State::BlindRsa(state) => state.finalize(token_response),
        }
    }
}

fn blind<S: Suite>(
    input: TokenInput,
    token_key: &[u8],
    into_state: impl FnOnce(Box<(Key<S>, Blinded<S>)>) -> State,
    rng: &mut impl CryptoRng,
) -> Result<(State, Vec<u8>)> {
    let (key, blinded) = (Key::decode(token_key)?, Blinded::new(input, rng));
    let encoded = blinded.encoded.clone();
    Ok((into_state(Box::new((key, blinded))), encoded))
}
