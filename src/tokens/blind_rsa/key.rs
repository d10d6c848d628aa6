//! An issuer's RSA key (RFC 9578, section 6.5).

use crypto_bigint::modular::{BoxedMontyParams, FixedMontyParams};
use crypto_bigint::{BoxedUint, Odd, U2048, U4096, Uint};

use super::spki;
use crate::prelude::*;
use crate::tokens::ONLY_TYPE_2;
use crate::{Result, ensure, error};

/// An odd modulus of 2048 to 4096 bits, and an odd exponent.
pub struct PublicKey {
    pub(super) modulus: BoxedMontyParams,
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
        let modulus = BoxedUint::from_be_slice_vartime(modulus);
        let bits = modulus.bit_width_vartime();
        ensure!(bits <= 4096, TooLarge, "the token key has {bits} bits, which is over 4096");
        ensure!(bits >= 2048, Unsupported, "the token key has {bits} bits, which is under 2048");
        let exponent = exponent
            .iter()
            .try_fold(0_u32, |sum, &byte| Some(sum.checked_mul(256)? | u32::from(byte)))
            .filter(|exponent| exponent % 2 == 1 && *exponent >= 3)
            .ok_or_else(|| {
                error!(Malformed, "the token key's exponent is even, 1 or over 32 bits")
            })?;
        let modulus = if bits == 2048 {
            parameters::<{ U2048::LIMBS }>(&modulus)
        } else {
            ensure!(!ONLY_TYPE_2, Unsupported, "the token key has {bits} bits, but type 2 needs 2048");
            parameters::<{ U4096::LIMBS }>(&modulus)
        };
        let modulus =
            modulus.ok_or_else(|| error!(Malformed, "the token key's modulus is even"))?;
        Ok(Self { modulus, exponent: exponent.to_be_bytes().into() })
    }

    /// `DerivePublicKey` of draft-amjad-cfrg-partially-blind-rsa: the key that signs under `info`.
    #[cfg(feature = "batches")]
    #[must_use]
    #[expect(clippy::missing_panics_doc, reason = "a modulus has at most 4096 bits")]
    pub fn derive(self, info: &[u8]) -> Self {
        let salt = self.modulus_bytes();
        // The draft expands 16 bytes more, and drops them.
        let mut exponent = vec![0; salt.len() / 2];
        hkdf::Hkdf::<sha2::Sha384>::new(Some(&salt), &[b"key", info, &[0]].concat())
            .expand(b"PBRSA", &mut exponent)
            .expect("HKDF gives 256 bytes");
        exponent[0] &= 0x3f;
        exponent[salt.len() / 2 - 1] |= 1;
        Self { exponent, ..self }
    }

    /// The size of the modulus.
    pub fn modulus_bits(&self) -> u32 {
        self.modulus.modulus().bit_width_vartime()
    }

    pub(super) fn modulus_len(&self) -> usize {
        self.modulus_bits().div_ceil(8) as usize
    }

    pub(super) fn modulus_bytes(&self) -> Vec<u8> {
        let padded = self.modulus.modulus().to_be_bytes();
        padded[padded.len() - self.modulus_len()..].into()
    }
}

/// `None` for a modulus that is even. On a `BoxedUint`, this step would bring every size of
/// Karatsuba's multiplication into the download.
fn parameters<const LIMBS: usize>(modulus: &BoxedUint) -> Option<BoxedMontyParams> {
    let mut words = [0; LIMBS];
    words.iter_mut().zip(modulus.as_words()).for_each(|(to, from)| *to = *from);
    let odd = Odd::new(Uint::from_words(words)).into_option()?;
    Some(FixedMontyParams::new_vartime(odd).into())
}
