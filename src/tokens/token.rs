//! Tokens and their types (RFC 9577, section 2.2).

use sha2::{Digest, Sha256};
use zeroize::{Zeroize, Zeroizing};

use crate::{Result, bail, text};

/// A token type that we can obtain, with its number in the registry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenType {
    /// Blind RSA with 2048-bit keys, which anyone can verify.
    BlindRsa = 2,
}

impl TokenType {
    /// Fails with `Unsupported` for a type that we lack.
    pub fn from_number(number: u16) -> Result<Self> {
        match number {
            2 => Ok(Self::BlindRsa),
            _ => bail!(Unsupported, "the token type {number} is not supported, only type 2 is"),
        }
    }

    /// The number in the registry.
    pub fn number(self) -> u16 {
        self as u16
    }
}

/// `token_type u16, nonce[32], challenge_digest[32], token_key_id[32]`: what the issuer vouches for
/// without seeing it. Wiped when dropped, as the nonce would link issuance to redemption.
pub struct TokenInput(Zeroizing<Vec<u8>>);

impl TokenInput {
    /// Binds a nonce to a challenge and a key.
    pub fn new(token_type: u16, nonce: &[u8; 32], challenge: &[u8], key_id: &[u8; 32]) -> Self {
        let digest = Sha256::digest(challenge);
        Self(Zeroizing::new([&token_type.to_be_bytes()[..], nonce, &digest, key_id].concat()))
    }

    /// The bytes that are authenticated.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub(super) fn into_token(self, authenticator: &[u8]) -> Token {
        Token(Zeroizing::new([self.as_bytes(), authenticator].concat()))
    }
}

/// `token_input, authenticator[Nk]`. Whoever holds it can spend it, so it is wiped when dropped.
pub struct Token(Zeroizing<Vec<u8>>);

impl Token {
    /// The encoded token.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The value of the `Authorization` header that redeems the token.
    pub fn authorization(&self) -> Zeroizing<String> {
        let mut encoded = text::to_padded_base64url(&self.0);
        let header = ["PrivateToken token=\"", &encoded, "\""].concat();
        encoded.zeroize();
        Zeroizing::new(header)
    }
}
