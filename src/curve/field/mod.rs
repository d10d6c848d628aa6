//! The fields of P-256 and P-384, several times faster in wasm than those of `p256` and `p384`.
//!
//! The arithmetic is in [`limbs`]. This file gives it the traits under which RustCrypto's point
//! formulas run. No branch or index depends on an element, which `cargo xtask constant-time` checks.

mod limbs;
mod operators;
#[cfg(test)]
mod tests;

use core::fmt::Debug;

use elliptic_curve::bigint::Encoding;
use elliptic_curve::ops::{BatchInvert, Invert, Retrieve};
use elliptic_curve::{Curve, Field, FieldBytes, Generate, PrimeField, ff};
use primeorder::{FieldExt, PrimeFieldExt};
use rand_core::{TryCryptoRng, TryRng};
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};
use zeroize::DefaultIsZeroes;

use self::limbs::Limbs;
pub use self::limbs::Prime;

/// A curve whose coordinates are below a [`Prime`] that is 3 modulo 4.
pub trait BaseField<const N: usize>: Curve + Prime<N> {
    /// `p`, in hexadecimal.
    const MODULUS: &str;
    /// `(p − 3)/4`, low word first. Inverses and roots both come from this power.
    const QUARTER: &[u64];
    /// The least generator of the field's multiplicative group, and its square, in hexadecimal.
    const PRIMITIVE_ROOT: [&str; 2];
}

/// A coordinate of the curve `C`, in `N` limbs. It is kept times Montgomery's `R`.
#[derive(Clone, Copy, Debug)]
pub struct Element<C, const N: usize>(Limbs<C, N>);

impl<C: BaseField<N>, const N: usize> Element<C, N> {
    /// For constants. A minus sign may come first.
    pub(super) const fn from_hex(hex: &str) -> Self {
        if let [b'-', ..] = hex.as_bytes() {
            return Self(Limbs::ZERO.minus(&Self::from_hex(hex.split_at(1).1).0));
        }
        let (mut sum, mut bit) = (Limbs::ZERO, 0);
        while bit < 4 * hex.len() {
            let digit = (hex.as_bytes()[bit / 4] as char).to_digit(16).expect("it is hexadecimal");
            sum = sum.plus(&sum);
            if digit >> (3 - bit % 4) & 1 == 1 {
                sum = sum.plus(&Self::ONE.0);
            }
            bit += 1;
        }
        Self(sum)
    }

    /// Reduces a big-endian number that is no longer than an element.
    fn from_bytes(bytes: &[u8]) -> Self {
        let r_squared = const { Limbs::power_of_two(2 * Limbs::<C, N>::R_BITS) };
        Self(Limbs::from_bytes(bytes).times(&r_squared))
    }
}

impl<C: BaseField<N>, const N: usize> Field for Element<C, N> {
    const ZERO: Self = Self(Limbs::ZERO);
    const ONE: Self = Self(Limbs::power_of_two(Limbs::<C, N>::R_BITS));

    fn try_random<R: TryRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
        loop {
            let mut bytes = FieldBytes::<C>::default();
            rng.try_fill_bytes(&mut bytes)?;
            if let Some(element) = Self::from_repr(bytes).into_option() {
                return Ok(element);
            }
        }
    }

    fn is_zero(&self) -> Choice {
        self.0.canonical().0.iter().fold(0, |all, digit| all | digit).ct_eq(&0)
    }

    #[inline]
    fn square(&self) -> Self {
        Self(self.0.squared())
    }

    #[inline]
    fn double(&self) -> Self {
        Self(self.0.plus(&self.0))
    }

    /// The power `p − 2`.
    fn invert(&self) -> CtOption<Self> {
        CtOption::new(self.pow_vartime(C::QUARTER).square().square() * self, !self.is_zero())
    }

    /// The power `(p + 1)/4`.
    fn sqrt(&self) -> CtOption<Self> {
        let root = self.pow_vartime(C::QUARTER) * self;
        CtOption::new(root, root.square().ct_eq(self))
    }

    fn sqrt_ratio(numerator: &Self, denominator: &Self) -> (Choice, Self) {
        ff::helpers::sqrt_ratio_generic(numerator, denominator)
    }

    /// Four bits at a time. The time depends on the exponent alone.
    fn pow_vartime<S: AsRef<[u64]>>(&self, exponent: S) -> Self {
        let mut powers = [Self::ONE; 16];
        for at in 1..powers.len() {
            powers[at] = powers[at - 1] * self;
        }
        let bytes = exponent.as_ref().iter().rev().flat_map(|word| word.to_be_bytes());
        bytes.flat_map(|byte| [byte >> 4, byte & 15]).fold(Self::ONE, |power, digit| {
            let shifted = power.square().square().square().square();
            if digit == 0 { shifted } else { shifted * powers[usize::from(digit)] }
        })
    }
}

impl<C: BaseField<N>, const N: usize> PrimeField for Element<C, N> {
    type Repr = FieldBytes<C>;

    const MODULUS: &str = C::MODULUS;
    const NUM_BITS: u32 = C::BITS;
    const CAPACITY: u32 = C::BITS - 1;
    const TWO_INV: Self = Self(Limbs::power_of_two(Limbs::<C, N>::R_BITS - 1));
    const MULTIPLICATIVE_GENERATOR: Self = Self::from_hex(C::PRIMITIVE_ROOT[0]);
    const S: u32 = 1;
    const ROOT_OF_UNITY: Self = Self::from_hex("-1");
    const ROOT_OF_UNITY_INV: Self = Self::ROOT_OF_UNITY;
    const DELTA: Self = Self::from_hex(C::PRIMITIVE_ROOT[1]);

    fn from_repr(bytes: Self::Repr) -> CtOption<Self> {
        let element = Self::from_bytes(&bytes);
        CtOption::new(element, element.to_repr().ct_eq(&bytes))
    }

    fn to_repr(&self) -> Self::Repr {
        let mut bytes = Self::Repr::default();
        self.0.canonical().write(&mut bytes);
        bytes
    }

    fn is_odd(&self) -> Choice {
        (self.0.canonical().0[0] & 1).ct_eq(&1)
    }
}

impl<C: BaseField<N>, const N: usize> From<u64> for Element<C, N> {
    fn from(value: u64) -> Self {
        Self::from_bytes(&value.to_be_bytes())
    }
}

impl<C: BaseField<N>, const N: usize> Retrieve for Element<C, N> {
    type Output = C::Uint;

    fn retrieve(&self) -> C::Uint {
        C::Uint::from_be_slice_truncated(&self.to_repr(), C::BITS)
    }
}

impl<C: BaseField<N>, const N: usize> Invert for Element<C, N> {
    type Output = CtOption<Self>;

    fn invert(&self) -> CtOption<Self> {
        Field::invert(self)
    }
}

impl<C: BaseField<N>, const N: usize> Generate for Element<C, N> {
    fn try_generate_from_rng<R: TryCryptoRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
        Self::try_random(rng)
    }
}

impl<C: BaseField<N>, const N: usize> ConditionallySelectable for Element<C, N> {
    #[inline]
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        Self(Limbs::conditional_select(&a.0, &b.0, choice))
    }
}

impl<C: BaseField<N>, const N: usize> ConstantTimeEq for Element<C, N> {
    fn ct_eq(&self, other: &Self) -> Choice {
        (*self - other).is_zero()
    }
}

impl<C: BaseField<N>, const N: usize> PartialEq for Element<C, N> {
    fn eq(&self, other: &Self) -> bool {
        self.ct_eq(other).into()
    }
}

impl<C: BaseField<N>, const N: usize> Default for Element<C, N> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<C: BaseField<N>, const N: usize> Eq for Element<C, N> {}
impl<C: BaseField<N>, const N: usize> DefaultIsZeroes for Element<C, N> {}
impl<C: BaseField<N>, const N: usize> BatchInvert for Element<C, N> {}
impl<C: BaseField<N>, const N: usize> FieldExt for Element<C, N> {}
impl<C: BaseField<N>, const N: usize> PrimeFieldExt for Element<C, N> {}
