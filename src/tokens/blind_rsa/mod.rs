//! The client's half of RSA blind signatures with SHA-384 (RFC 9474).

mod inverse;
mod key;
mod pss;
mod spki;

use crypto_bigint::modular::BoxedMontyForm;
use crypto_bigint::{BoxedUint, CtEq, CtLt};
use rand_core::CryptoRng;
use zeroize::Zeroizing;

pub use self::key::PublicKey;
use crate::prelude::*;
use crate::{Result, ensure, error};

/// The salt length of the PSS variants, which Privacy Pass uses.
pub const SALT_LEN: usize = 48;

/// A number modulo n that is wiped when dropped.
type Secret = Zeroizing<BoxedMontyForm>;

/// What it takes to unblind and check one signature.
pub struct Blinding {
    key: PublicKey,
    encoded_message: Secret,
    inverse: Secret,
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
        let encoded = pss::encode(message, &*salt, self.modulus_bits() as usize - 1);
        let encoded_message = self
            .residue(&encoded)
            .ok_or_else(|| error!(Internal, "the PSS encoding is too long"))?;
        let blind = self.random_residue(rng);

        let cofactor = multiply(&encoded_message, &self.raise_to_one_less(&blind));
        let blinded = self.to_bytes(&multiply(&cofactor, &blind)).to_vec();

        // The issuer will see z = m·rᵉ, so inverting that need not take constant time. It shows that
        // m and r are coprime to n, and gives r⁻¹ = m·rᵉ⁻¹·z⁻¹.
        let inverse = inverse::invert(&blinded, &self.modulus_bytes());
        let inverse = inverse.and_then(|inverse| self.residue(&inverse)).ok_or_else(|| {
            error!(Malformed, "the token key's modulus has small factors, so it would not blind")
        })?;
        let inverse = multiply(&cofactor, &inverse);
        Ok((Blinding { key: self, encoded_message, inverse }, blinded))
    }

    /// RSAVP1.
    fn raise(&self, base: &Secret) -> Secret {
        multiply(&self.raise_to_one_less(base), base)
    }

    /// The power e − 1, which is e with its last bit cleared. Only the public e decides a branch.
    fn raise_to_one_less(&self, base: &Secret) -> Secret {
        let bits = self.exponent.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1));
        let bits = bits.take(8 * self.exponent.len() - 1).chain([0]);
        bits.skip_while(|&bit| bit == 0).skip(1).fold(base.clone(), |power, bit| {
            let square = multiply(&power, &power);
            if bit == 1 { multiply(&square, base) } else { square }
        })
    }

    /// Uniform below n, by rejection. Zero has no inverse and is as unlikely as a factor of n.
    fn random_residue(&self, rng: &mut impl CryptoRng) -> Secret {
        let mut bytes = Zeroizing::new(vec![0; self.modulus_len()]);
        loop {
            rng.fill_bytes(&mut bytes);
            bytes[0] &= 0xff >> (self.modulus_bits().wrapping_neg() % 8);
            if let Some(residue) = self.residue(&bytes) {
                return residue;
            }
        }
    }

    /// `None` unless the big-endian number is below n.
    fn residue(&self, bytes: &[u8]) -> Option<Secret> {
        let number = BoxedUint::from_be_slice(bytes, self.modulus.bits_precision()).ok()?;
        let in_range = number.ct_lt(self.modulus.modulus()).to_bool();
        in_range.then(|| Zeroizing::new(BoxedMontyForm::new(number, &self.modulus)))
    }

    fn to_bytes(&self, residue: &Secret) -> Zeroizing<Vec<u8>> {
        let bytes = Zeroizing::new(Zeroizing::new(residue.retrieve()).to_be_bytes());
        Zeroizing::new(bytes[bytes.len() - self.modulus_len()..].to_vec())
    }
}

impl Blinding {
    /// `Finalize` (section 4.4): the signature, if it is valid.
    ///
    /// We chose the salt, so we compare with the very encoding that was blinded. That is stricter
    /// than RSASSA-PSS-VERIFY, which would take any salt.
    pub fn finalize(self, blind_signature: &[u8]) -> Result<Zeroizing<Vec<u8>>> {
        let (length, expected) = (blind_signature.len(), self.key.modulus_len());
        ensure!(
            length == expected,
            Malformed,
            "the issuer's answer has {length} bytes, but a blind signature has {expected}"
        );
        let signature = self.key.residue(blind_signature).map(|z| multiply(&z, &self.inverse));
        let valid = |s: &Secret| self.key.raise(s).ct_eq(&self.encoded_message).to_bool();
        let signature = signature.filter(valid).ok_or_else(|| {
            error!(VerificationFailed, "the issuer's signature does not verify under the token key")
        })?;
        Ok(self.key.to_bytes(&signature))
    }
}

fn multiply(a: &Secret, b: &Secret) -> Secret {
    Zeroizing::new(BoxedMontyForm::mul(a, b))
}
