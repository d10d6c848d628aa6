//! Token type 2: publicly verifiable tokens (RFC 9578, section 6).

use rand_core::CryptoRng;
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use super::blind_rsa::{Blinding, PublicKey, SALT_LEN};
use super::{Token, TokenChallenge, TokenInput};
use crate::{Result, ensure};

const MODULUS_BITS: u32 = 2048;

pub(super) struct State {
    input: TokenInput,
    blinding: Blinding,
}

impl State {
    /// Also gives `TokenRequest`: `token_type u16, truncated_token_key_id u8, blinded_msg[Nk]`.
    pub(super) fn new(
        challenge: &TokenChallenge,
        token_key: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Vec<u8>)> {
        let key = PublicKey::from_spki(token_key)?;
        let bits = key.modulus_bits();
        ensure!(
            bits == MODULUS_BITS,
            Unsupported,
            "the token key has {bits} bits, but type 2 needs {MODULUS_BITS}"
        );
        // Issuers differ in how they encode a key, so it is hashed as received.
        let key_id: [u8; 32] = Sha256::digest(token_key).into();

        let token_type = challenge.token_type().number();
        let mut nonce = Zeroizing::new([0; 32]);
        rng.fill_bytes(&mut *nonce);
        let input = TokenInput::new(token_type, &nonce, challenge.as_bytes(), &key_id);
        let (blinding, blinded) = key.blind::<SALT_LEN>(input.as_bytes(), rng)?;

        let request = [&token_type.to_be_bytes()[..], &key_id[31..], &blinded].concat();
        Ok((Self { input, blinding }, request))
    }

    /// Takes `TokenResponse`: `blind_sig[Nk]`.
    pub(super) fn finalize(self, response: &[u8]) -> Result<Token> {
        Ok(self.input.into_token(&self.blinding.finalize(response)?))
    }
}
