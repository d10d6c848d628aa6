//! The types of token, and the IDs of their keys.

use sha2::{Digest, Sha256};

use super::ONLY_TYPE_2;
use super::type3::name_key::NameKey;
use crate::prelude::*;
use crate::{Result, ensure, error};

/// A token type that we can obtain, with its number in the registry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenType {
    /// A VOPRF on P-384, which only the issuer can verify.
    Voprf = 1,
    /// Blind RSA with 2048-bit keys, which anyone can verify.
    BlindRsa = 2,
    /// Blind RSA, of which a client gets only so many for each origin.
    RateLimited = 3,
    /// A VOPRF on ristretto255 (draft-ietf-privacypass-batched-tokens).
    Ristretto = 5,
    /// Partially blind RSA, which signs public metadata too.
    PublicMetadata = 0xda7a,
    /// One of so many showings of an ARC credential.
    Arc = 0xe5ac,
    /// Type 5 under the number that early drafts gave it, which Kagi uses.
    EarlyRistretto = 0xf91a,
}

/// The SHA-256 of a token key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyId(pub [u8; 32]);

impl TokenType {
    /// Fails with `Unsupported` for a type that we lack.
    pub fn from_number(number: u16) -> Result<Self> {
        ensure!(
            !ONLY_TYPE_2 || number == Self::BlindRsa.number(),
            Unsupported,
            "veilkit/tokens/type2 lacks the token type {number}: import veilkit/tokens for 1, 3, 5, \
             0xDA7A, 0xE5AC and 0xF91A"
        );
        let known = [
            Self::Voprf,
            Self::BlindRsa,
            Self::RateLimited,
            Self::Ristretto,
            Self::PublicMetadata,
            Self::Arc,
            Self::EarlyRistretto,
        ];
        known.into_iter().find(|known| known.number() == number).ok_or_else(|| {
            error!(
                Unsupported,
                "the token type {number} is not 1, 2, 3, 5, 0xDA7A, 0xE5AC or 0xF91A"
            )
        })
    }

    /// The number in the registry.
    pub fn number(self) -> u16 {
        self as u16
    }

    /// Whether a key has the size of this type's keys. One issuer's pins may be of several types.
    pub(super) fn fits(self, token_key: &[u8]) -> bool {
        match token_key.len() {
            32 => matches!(self, Self::Ristretto | Self::EarlyRistretto),
            49 => self == Self::Voprf,
            99 => self == Self::Arc,
            _ if NameKey::fits(token_key) => false,
            _ => matches!(self, Self::BlindRsa | Self::RateLimited | Self::PublicMetadata),
        }
    }

    /// Whether its tokens come from a VOPRF, so that one proof can serve many.
    pub(super) fn is_voprf(self) -> bool {
        matches!(self, Self::Voprf | Self::Ristretto | Self::EarlyRistretto)
    }

    /// Whether its tokens need nothing more than issuing, and so can be had ahead.
    pub fn can_be_stocked(self) -> bool {
        !matches!(self, Self::RateLimited | Self::Arc)
    }

    /// `token_type u16, truncated_token_key_id u8, blinded`.
    pub(super) fn request(self, key_id: KeyId, blinded: &[u8]) -> Vec<u8> {
        [&self.number().to_be_bytes()[..], &[key_id.truncated()], blinded].concat()
    }
}

impl KeyId {
    /// Issuers differ in how they encode a key, so it is hashed as received.
    pub fn of(token_key: &[u8]) -> Self {
        Self(Sha256::digest(token_key).into())
    }

    pub(super) fn truncated(self) -> u8 {
        self.0[31]
    }

    /// Whether an encoded token that begins with a [`TokenInput`](super::TokenInput) is under this key.
    pub(super) fn is_in(self, token: &[u8]) -> bool {
        token.get(2 + 32 + 32..).is_some_and(|rest| rest.starts_with(&self.0))
    }
}
