//! An issuer's RSA key (RFC 9578, section 6.5).

use crypto_bigint::modular::BoxedMontyParams;
use crypto_bigint::{BoxedUint, Odd};
use pkcs1::{RsaPssParams, RsaPublicKey};
use spki::der::Decode;
use spki::der::asn1::{Any, AnyRef, UintRef};
use spki::{ObjectIdentifier, SubjectPublicKeyInfoRef};

use super::SALT_LEN;
use crate::prelude::*;
use crate::{Error, Result, ensure, error};

const RSA_ENCRYPTION: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.1");
const RSASSA_PSS: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.10");
const SHA_384: ObjectIdentifier = ObjectIdentifier::new_unwrap("2.16.840.1.101.3.4.2.2");

/// An odd modulus of 2048 to 4096 bits, and an odd exponent.
pub struct PublicKey {
    pub(super) modulus: BoxedMontyParams,
    /// Big-endian. An issuer's own is from 3 to 2³² − 1.
    pub(super) exponent: Vec<u8>,
}

impl PublicKey {
    /// Reads a DER `SubjectPublicKeyInfo`. Older issuers label theirs `rsaEncryption`.
    pub fn from_spki(der: &[u8]) -> Result<Self> {
        let info = SubjectPublicKeyInfoRef::from_der(der).map_err(|_| unreadable())?;
        let algorithm = info.algorithm;
        ensure!(
            algorithm.oid == RSA_ENCRYPTION
                || algorithm.oid == RSASSA_PSS && algorithm.parameters.is_none_or(is_our_variant),
            Unsupported,
            "the token key is not for RSASSA-PSS with SHA-384 and a salt of {SALT_LEN} bytes"
        );
        let key = RsaPublicKey::<UintRef<'_>>::from_der(info.subject_public_key.raw_bytes())
            .map_err(|_| unreadable())?;
        Self::new(key.modulus.as_bytes(), key.public_exponent.as_bytes())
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
        let modulus = Odd::new(modulus)
            .into_option()
            .ok_or_else(|| error!(Malformed, "the token key's modulus is even"))?;
        Ok(Self {
            modulus: BoxedMontyParams::new_vartime(modulus),
            exponent: exponent.to_be_bytes().into(),
        })
    }

    /// `DerivePublicKey` of draft-amjad-cfrg-partially-blind-rsa: the key that signs under `info`.
    #[cfg(feature = "batches")]
    #[must_use]
    #[expect(clippy::missing_panics_doc, reason = "a modulus has at most 4096 bits")]
    pub fn derive(self, info: &[u8]) -> Self {
        let modulus = self.modulus.modulus().to_be_bytes();
        let salt = &modulus[modulus.len() - self.modulus_len()..];
        // The draft expands 16 bytes more, and drops them.
        let mut exponent = vec![0; salt.len() / 2];
        hkdf::Hkdf::<sha2::Sha384>::new(Some(salt), &[b"key", info, &[0]].concat())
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
}

fn is_our_variant(parameters: AnyRef<'_>) -> bool {
    parameters.decode_as().is_ok_and(|pss: RsaPssParams<Any>| {
        pss.hash.oid == SHA_384
            && pss.mask_gen.parameters.is_some_and(|hash| hash.oid == SHA_384)
            && usize::from(pss.salt_len) == SALT_LEN
    })
}

fn unreadable() -> Error {
    error!(Malformed, "the token key is not an RSA key in a DER SubjectPublicKeyInfo")
}
