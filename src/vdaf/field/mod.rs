//! The prime fields of section 6.1, made for wasm32.
//!
//! WebAssembly multiplies 64 by 64 bits into only 64, so a `u128` product becomes a slow library
//! call. Products here work on 32-bit limbs and reduce by the special form of each prime. Elements
//! stay canonical, so that sampling and encoding convert nothing. No operation branches on a value.

mod field128;
#[cfg(feature = "aes-vdafs")]
mod field255;
mod field64;
mod gated;

use core::fmt::Debug;
use core::ops::{Add, Mul, Sub};

use subtle::{Choice, ConditionallySelectable};

pub use self::field64::Field64;
pub use self::field128::Field128;
#[cfg(feature = "aes-vdafs")]
pub use self::field255::Field255;
pub use self::gated::{FromLimbs, Gated};

/// A prime field.
pub trait Field:
    Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + ConditionallySelectable
    + Default
    + Debug
    + Eq
{
    /// The number of bytes in an encoded element.
    const ENCODED_SIZE: usize;
    /// Zero.
    const ZERO: Self;
    /// One.
    const ONE: Self;

    /// Reads `ENCODED_SIZE` little-endian bytes, less any bits above the modulus's. `None` unless
    /// that is below the modulus.
    fn sample(bytes: &[u8]) -> Option<Self>;

    /// Appends the element in little-endian order.
    fn encode(self, out: &mut Vec<u8>);

    /// The element if `bit` is set, else zero.
    #[must_use]
    fn times_bit(self, bit: Choice) -> Self {
        Self::conditional_select(&Self::ZERO, &self, bit)
    }
}

/// A field with a large subgroup whose order is a power of two, as proofs need.
pub trait NttField: Field + FromLimbs {
    /// The prime.
    const MODULUS: u128;
    /// The inverse of two.
    const HALF: Self;
    /// The generator of the subgroup.
    const GENERATOR: Self;
    /// The base-2 logarithm of the subgroup's order.
    const LOG_ORDER: u32;
    /// Whether this build has a VDAF for vectors in the field. Else their prover is left out.
    const HAS_VECTORS: bool;

    /// Reads `ENCODED_SIZE` bytes that are known to be an element, and so takes no branch on them.
    fn read(bytes: &[u8]) -> Self;

    /// Overwrites `ENCODED_SIZE` bytes with the element.
    fn write(self, out: &mut [u8]);

    /// The integer below the prime that the element is.
    fn to_integer(self) -> u128;
}

/// `encode_vec`, onto the end of `out`.
pub(super) fn encode_all<F: Field>(elements: &[F], out: &mut Vec<u8>) {
    for element in elements {
        element.encode(out);
    }
}

/// Defines a field on a machine word: everything but multiplication.
macro_rules! prime_field {
    (
        $(#[$doc:meta])*
        $name:ident($word:ty), modulus: $modulus:expr, generator: $generator:expr,
        has_vectors: $has_vectors:expr
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub struct $name($word);

        const MODULUS: $word = $modulus;

        impl $name {
            /// Mends a difference that went below zero, as the top bit of `sign` tells. A mask
            /// made from a `bool` would compile to a `select`, which an engine may branch on.
            #[inline]
            fn from_difference(difference: $word, sign: $word) -> Self {
                let mask = (sign.cast_signed() >> (<$word>::BITS - 1)).cast_unsigned();
                Self(difference.wrapping_add(MODULUS & mask))
            }
        }

        impl super::Field for $name {
            const ENCODED_SIZE: usize = size_of::<$word>();
            const ZERO: Self = Self(0);
            const ONE: Self = Self(1);

            fn sample(bytes: &[u8]) -> Option<Self> {
                let value = <$word>::from_le_bytes(bytes.try_into().ok()?);
                (value < MODULUS).then_some(Self(value))
            }

            fn encode(self, out: &mut alloc::vec::Vec<u8>) {
                out.extend_from_slice(&self.0.to_le_bytes());
            }
        }

        impl super::NttField for $name {
            const MODULUS: u128 = MODULUS as u128;
            const HALF: Self = Self(MODULUS / 2 + 1);
            const GENERATOR: Self = Self($generator);
            const LOG_ORDER: u32 = (MODULUS - 1).trailing_zeros();
            const HAS_VECTORS: bool = $has_vectors;

            fn read(bytes: &[u8]) -> Self {
                Self(<$word>::from_le_bytes(bytes.try_into().unwrap_or_default()))
            }

            fn write(self, out: &mut [u8]) {
                out.copy_from_slice(&self.0.to_le_bytes());
            }

            fn to_integer(self) -> u128 {
                self.0.into()
            }
        }

        impl core::ops::Sub for $name {
            type Output = Self;

            #[inline]
            fn sub(self, other: Self) -> Self {
                let (a, b) = (self.0, other.0);
                let difference = a.wrapping_sub(b);
                let borrows = !a & b | !(a ^ b) & difference;
                Self::from_difference(difference, borrows)
            }
        }

        impl core::ops::Add for $name {
            type Output = Self;

            /// `a − (p − b)` needs no carry beyond the word.
            #[inline]
            fn add(self, other: Self) -> Self {
                self - Self(MODULUS - other.0)
            }
        }

        impl subtle::ConditionallySelectable for $name {
            #[inline]
            fn conditional_select(a: &Self, b: &Self, choice: subtle::Choice) -> Self {
                Self(<$word>::conditional_select(&a.0, &b.0, choice))
            }
        }
    };
}
use prime_field;

use crate::prelude::*;

/// The low 32 bits of a word.
const LIMB: u64 = 0xffff_ffff;

/// `a·b + c + d` of four limbs, as a low limb and a high one. It cannot overflow.
#[inline]
fn multiply_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let wide = a * b + c + d;
    (wide & LIMB, wide >> 32)
}

#[cfg(test)]
mod tests {
    use prio::field::FieldElement;
    use rand_chacha::ChaCha8Rng;
    use rand_core::{Rng, SeedableRng};

    use super::*;

    /// Every combination of limbs at which a carry or borrow turns, and some random elements.
    fn samples<F: Field>() -> Vec<Vec<u8>> {
        const EDGES: [u32; 5] = [0, 1, 0xffff_ffe3, 0xffff_ffe4, u32::MAX];
        let mut samples = vec![Vec::new()];
        for _ in 0..F::ENCODED_SIZE / 4 {
            let longer = |low: &Vec<u8>| EDGES.map(|limb| [low, &limb.to_le_bytes()[..]].concat());
            samples = samples.iter().flat_map(longer).collect();
        }
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        samples.extend((0..100).map(|_| {
            let mut bytes = vec![0; F::ENCODED_SIZE];
            rng.fill_bytes(&mut bytes);
            bytes
        }));
        samples
    }

    fn agrees_with_prio<F: NttField, P: FieldElement>() {
        let convert = |theirs: P| F::sample(&theirs.into()).unwrap();
        let mut pairs = Vec::new();
        for bytes in samples::<F>() {
            let theirs = P::try_from(&bytes[..]).ok();
            assert_eq!(F::sample(&bytes), theirs.map(convert));
            pairs.extend(F::sample(&bytes).zip(theirs));
        }
        for &(a, their_a) in &pairs {
            for &(b, their_b) in &pairs {
                assert_eq!(a + b, convert(their_a + their_b), "{a:x?} + {b:x?}");
                assert_eq!(a - b, convert(their_a - their_b), "{a:x?} - {b:x?}");
                assert_eq!(a * b, convert(their_a * their_b), "{a:x?} * {b:x?}");
            }
        }
        assert_eq!(F::HALF + F::HALF, F::ONE);
        let half_turn = (1..F::LOG_ORDER).fold(F::GENERATOR, |power, _| power * power);
        assert_eq!(half_turn + F::ONE, F::ZERO);
    }

    #[test]
    fn field64_agrees_with_prio() {
        agrees_with_prio::<Field64, prio::field::Field64>();
    }

    #[test]
    fn field128_agrees_with_prio() {
        agrees_with_prio::<Field128, prio::field::Field128>();
    }
}
