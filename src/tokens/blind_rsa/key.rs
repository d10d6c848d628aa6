//! An issuer's RSA key (RFC 9578, section 6.5).

use super::modulus::Modulus;
use super::spki;
use crate::prelude::*;
use crate::{Result, ensure, error};

/// An odd modulus of 2048 to 4096 bits, and an odd exponent.
pub struct PublicKey {
    pub(super) modulus: Modulus,
    /// Big-endian. An issuer's own is from 3 to 2³² − 1.
    pub(super) exponent: Vec<u8>,
}

impl PublicKey {
    /// Reads a DER `SubjectPublicKeyInfo`.
    pub fn from_spki(der: &[u8]) -> Result<Self> {
        let [modulus, exponent] = spki::read(der)?;
        Self::new(modulus, exponent)
    }

    /// Takes big-endian numbers.
    pub fn new(modulus: &[u8], exponent: &[u8]) -> Result<Self> {
        let modulus = &modulus[modulus.iter().take_while(|&&byte| byte == 0).count()..];
        let length = u32::try_from(modulus.len()).unwrap_or(u32::MAX);
        let bits =
            modulus.first().map_or(0, |first| length.saturating_mul(8) - first.leading_zeros());
        ensure!(
            bits <= Modulus::MAX_BITS,
            TooLarge,
            "the token key has {bits} bits, which is over 4096"
        );
        ensure!(bits >= 2048, Unsupported, "the token key has {bits} bits, which is under 2048");
        let exponent = exponent
            .iter()
            .try_fold(0_u32, |sum, &byte| Some(sum.checked_mul(256)? | u32::from(byte)))
            .filter(|exponent| exponent % 2 == 1 && *exponent >= 3)
            .ok_or_else(|| {
                error!(Malformed, "the token key's exponent is even, 1 or over 32 bits")
            })?;
        ensure!(modulus[modulus.len() - 1] % 2 == 1, Malformed, "the token key's modulus is even");
        Ok(Self { modulus: Modulus::new(modulus, bits), exponent: exponent.to_be_bytes().into() })
    }

    /// `DerivePublicKey` of draft-amjad-cfrg-partially-blind-rsa: the key that signs under `info`.
    #[cfg(feature = "batches")]
    #[must_use]
    #[expect(clippy::missing_panics_doc, reason = "a modulus has at most 4096 bits")]
    pub fn derive(self, info: &[u8]) -> Self {
        let salt = super::limbs::to_bytes(&self.modulus.n, self.modulus.byte_len());
        // The draft expands 16 bytes more, and drops them.
        let mut exponent = vec![0; salt.len() / 2];
        hkdf::Hkdf::<sha2::Sha384>::new(Some(&salt), &[b"key", info, &[0]].concat())
            .expand(b"PBRSA", &mut exponent)
            .expect("HKDF gives 256 bytes");
        exponent[0] &= 0x3f;
        exponent[salt.len() / 2 - 1] |= 1;
        Self { exponent, ..self }
    }

    /// The arithmetic modulo its n.
    pub fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    /// The size of the modulus.
    pub fn modulus_bits(&self) -> u32 {
        self.modulus.bits
    }
}
