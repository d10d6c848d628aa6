//! Tokens (RFC 9577, section 2.2).

use rand_core::CryptoRng;
use zeroize::Zeroizing;

use super::{Extensions, KeyId, TokenChallenge};
use crate::prelude::*;
use crate::text;

/// `token_type u16, nonce[32], challenge_digest[32], token_key_id[32]`: what the issuer vouches for
/// without seeing it. Wiped when dropped, as the nonce would link issuance to redemption.
pub struct TokenInput(Zeroizing<Vec<u8>>);

impl TokenInput {
    /// Binds a fresh nonce to a challenge and a key.
    pub fn random(challenge: &TokenChallenge, key_id: KeyId, rng: &mut impl CryptoRng) -> Self {
        let (token_type, mut nonce) = (challenge.token_type().number(), Zeroizing::new([0; 32]));
        rng.fill_bytes(&mut *nonce);
        let parts = [&token_type.to_be_bytes()[..], &*nonce, &challenge.digest(), &key_id.0];
        Self(Zeroizing::new(parts.concat()))
    }

    /// The bytes that are authenticated.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub(super) fn into_token(self, authenticator: &[u8]) -> Token {
        Token::from_parts(&[self.as_bytes(), authenticator])
    }
}

/// An encoded token. Whoever holds it can spend it, so it is wiped when dropped.
pub struct Token(Zeroizing<Vec<u8>>);

impl Token {
    /// Joins the parts of an encoded token.
    pub fn from_parts(parts: &[&[u8]]) -> Self {
        Self(Zeroizing::new(parts.concat()))
    }

    /// The encoded token.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The value of the `Authorization` header that redeems the token. Values keep their padding
    /// without quotes too, since the servers that read no quotes need it.
    pub(super) fn authorization(
        &self,
        extensions: Option<&Extensions>,
        is_quoted: bool,
    ) -> Zeroizing<String> {
        let quote = if is_quoted { "\"" } else { "" };
        let token = Zeroizing::new(text::to_padded_base64url(&self.0));
        let extensions = extensions.map(|extensions| {
            format!(
                ", extensions={quote}{}{quote}",
                text::to_padded_base64url(extensions.as_bytes())
            )
        });
        let parts = ["PrivateToken token=", quote, &token, quote, &extensions.unwrap_or_default()];
        Zeroizing::new(parts.concat())
    }
}
