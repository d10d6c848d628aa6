//! The client's half of RSA blind signatures with SHA-384 (RFC 9474).

mod inverse;
mod key;
mod limbs;
mod modulus;
mod pss;
mod spki;
#[cfg(test)]
mod tests;

use rand_core::CryptoRng;
use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

pub use self::key::PublicKey;
pub use self::modulus::{Modulus, Residue};
use crate::prelude::*;
use crate::{Result, ensure, error};

/// The salt length of the PSS variants, which Privacy Pass uses.
pub const SALT_LEN: usize = 48;

/// What it takes to unblind and check one signature.
pub struct Blinding {
    key: PublicKey,
    encoded_message: Residue,
    inverse: Residue,
}

impl PublicKey {
    /// `Blind` (section 4.2), with `SALT` bytes of salt. Returns the blinded message too.
    pub fn blind<const SALT: usize>(
        self,
        message: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<(Blinding, Vec<u8>)> {
        let mut salt = Zeroizing::new([0; SALT]);
        rng.fill_bytes(&mut *salt);
        // One bit less than the modulus, as in RFC 8017 and the vectors. The text says all of them.
        let encoding = pss::encode(message, &*salt, self.modulus_bits() as usize - 1);
        let n = &self.modulus;
        let encoded_message =
            n.decode(&encoding).ok_or_else(|| error!(Internal, "the PSS encoding is too long"))?;
        let blind = self.random_residue(rng);

        // The issuer will see z = m·rᵉ, so inverting that need not take constant time. It shows that
        // m and r are coprime to n, and gives r⁻¹ = m·rᵉ⁻¹·z⁻¹.
        let cofactor = n.multiply(&encoded_message, &n.power(&blind, &self.exponent_less_one()));
        let blinded = n.multiply(&cofactor, &blind);
        let inverse = n.invert_public(&blinded).ok_or_else(|| {
            error!(Malformed, "the token key's modulus has small factors, so it would not blind")
        })?;
        let (inverse, blinded) = (n.multiply(&cofactor, &inverse), n.encode(&blinded).to_vec());
        Ok((Blinding { key: self, encoded_message, inverse }, blinded))
    }

    fn exponent_less_one(&self) -> Vec<u8> {
        let mut even = self.exponent.clone();
        even[self.exponent.len() - 1] -= 1;
        even
    }

    /// Uniform below n, by rejection. Zero has no inverse and is as unlikely as a factor of n.
    fn random_residue(&self, rng: &mut impl CryptoRng) -> Residue {
        let mut bytes = Zeroizing::new(vec![0; self.modulus.byte_len()]);
        loop {
            rng.fill_bytes(&mut bytes);
            bytes[0] &= 0xff >> (self.modulus_bits().wrapping_neg() % 8);
            if let Some(residue) = self.modulus.decode(&bytes) {
                return residue;
            }
        }
    }
}

impl Blinding {
    /// `Finalize` (section 4.4): the signature, if it is valid.
    ///
    /// We chose the salt, so we compare with the very encoding that was blinded. That is stricter
    /// than RSASSA-PSS-VERIFY, which would take any salt.
    pub fn finalize(self, blind_signature: &[u8]) -> Result<Zeroizing<Vec<u8>>> {
        let PublicKey { modulus: n, exponent } = &self.key;
        let (length, expected) = (blind_signature.len(), n.byte_len());
        ensure!(
            length == expected,
            Malformed,
            "the issuer's answer has {length} bytes, but a blind signature has {expected}"
        );
        let signature = n.decode(blind_signature).map(|z| n.multiply(&z, &self.inverse));
        let encoded_message = n.encode(&self.encoded_message);
        let valid = |s: &Residue| n.encode(&n.power(s, exponent)).ct_eq(&encoded_message).into();
        let signature = signature.filter(valid).ok_or_else(|| {
            error!(VerificationFailed, "the issuer's signature does not verify under the token key")
        })?;
        Ok(n.encode(&signature))
    }
}
