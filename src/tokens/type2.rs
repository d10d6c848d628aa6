//! Token type 2: publicly verifiable tokens (RFC 9578, section 6). Type 3 wraps the same exchange,
//! and type 0xDA7A binds public metadata into it.

use rand_core::CryptoRng;

use super::blind_rsa::{Blinding, PublicKey, SALT_LEN};
use super::{Token, TokenInput};
use crate::prelude::*;
use crate::{Result, ensure};

pub(super) struct State {
    input: TokenInput,
    blinding: Blinding,
}

impl State {
    /// Also gives the blinded message. The modulus has 2048 bits, or one of `other_sizes`.
    pub(super) fn new(
        input: TokenInput,
        token_key: &[u8],
        other_sizes: &[u32],
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Vec<u8>)> {
        let key = read_key(token_key, other_sizes)?;
        let (blinding, blinded) = key.blind::<SALT_LEN>(input.as_bytes(), rng)?;
        Ok((Self { input, blinding }, blinded))
    }

    /// `Blind` of draft-amjad-cfrg-partially-blind-rsa, where `info` goes into the message and the key.
    #[cfg(feature = "batches")]
    pub(super) fn with_metadata(
        input: TokenInput,
        token_key: &[u8],
        info: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Vec<u8>)> {
        let mut prefix = b"msg".to_vec();
        crate::codec::Writer::put_opaque::<4>(&mut prefix, "the extensions", info)?;
        let message = zeroize::Zeroizing::new([&prefix, input.as_bytes()].concat());
        let key = read_key(token_key, &[])?.derive(info);
        let (blinding, blinded) = key.blind::<SALT_LEN>(&message, rng)?;
        Ok((Self { input, blinding }, blinded))
    }

    /// Takes `TokenResponse`: `blind_sig[Nk]`.
    pub(super) fn finalize(self, response: &[u8]) -> Result<Token> {
        Ok(self.input.into_token(&self.blinding.finalize(response)?))
    }
}

fn read_key(token_key: &[u8], other_sizes: &[u32]) -> Result<PublicKey> {
    let key = PublicKey::from_spki(token_key)?;
    let bits = key.modulus_bits();
    ensure!(
        bits == 2048 || other_sizes.contains(&bits),
        Unsupported,
        "the token key has {bits} bits, but type 2 needs 2048, and type 3 that or 4096"
    );
    Ok(key)
}
