//! Token type 0xE5AC: ARC's credentials as Privacy Pass carries them (draft-yun-privacypass-arc-02).

use rand_core::CryptoRng;

use super::{KeyId, Token, TokenChallenge, TokenType};
use crate::Result;
use crate::arc::{Credential, Limit, PendingCredential, Profile, PublicKey};
use crate::codec::Writer;
use crate::prelude::*;

/// A challenge for a credential, with all that was settled about it.
#[derive(Clone)]
pub struct Terms {
    /// The issuer's variant of ARC.
    pub profile: &'static Profile,
    /// How many tokens the challenge's presentation context allows.
    pub limit: Limit,
    /// One credential serves all challenges that agree in this.
    pub request_context: Vec<u8>,
    /// Nonces are counted for each of these.
    pub presentation_context: Vec<u8>,
    challenge_digest: [u8; 32],
    key: PublicKey,
    key_id: KeyId,
}

impl Terms {
    /// Checks the key and the limit.
    pub fn new(
        profile: &'static Profile,
        challenge: &TokenChallenge,
        token_key: &[u8],
        limit: Limit,
    ) -> Result<Self> {
        profile.require_defined(limit)?;
        let key_id = KeyId::of(token_key);
        // Unlike in the challenge, every length has two bytes, and the context comes last.
        let context = |context: &[u8]| -> Result<_> {
            let mut out = Vec::new();
            for field in
                [challenge.issuer_name.as_bytes(), challenge.origin_info.as_bytes(), context]
            {
                out.put_opaque::<2>("a field of the challenge", field)?;
            }
            out.put(key_id.0);
            Ok(out)
        };
        Ok(Self {
            profile,
            limit,
            request_context: context(&challenge.credential_context)?,
            presentation_context: context(&challenge.redemption_context)?,
            challenge_digest: challenge.digest(),
            key: PublicKey::decode(token_key)?,
            key_id,
        })
    }

    /// Also gives `CredentialRequest`: `token_type u16, truncated_key_id u8, request`.
    pub fn request(&self, rng: &mut impl CryptoRng) -> Result<(PendingCredential, Vec<u8>)> {
        let (pending, request) =
            PendingCredential::new(self.profile, self.key, &self.request_context, rng)?;
        Ok((pending, TokenType::Arc.request(self.key_id, &request)))
    }

    /// `token_type u16, nonce u32, challenge_digest[32], key_id[32], presentation`.
    pub fn token(
        &self,
        credential: &Credential,
        nonce: u32,
        rng: &mut impl CryptoRng,
    ) -> Result<Token> {
        let presentation =
            credential.present(self.profile, &self.presentation_context, self.limit, nonce, rng)?;
        // The draft would have even a hidden nonce here, which would undo the hiding.
        let shown = if self.profile.hides_nonce { 0 } else { nonce };
        Ok(Token::from_parts(&[
            &TokenType::Arc.number().to_be_bytes(),
            &shown.to_be_bytes(),
            &self.challenge_digest,
            &self.key_id.0,
            &presentation,
        ]))
    }
}
