//! Long sums of elements that secret bits choose, with one reduction at the end.

use subtle::Choice;

use super::NttField;

/// Three limbs hold any element, and leave room in their words for the carries of a sum.
pub(super) const LIMB_BITS: u32 = 43;
const LIMB: u64 = (1 << LIMB_BITS) - 1;

/// A secret bit, and an element times that bit.
#[derive(Clone, Copy, Default)]
pub struct Gated {
    limbs: [u64; 3],
    /// The bit in every place.
    mask: u64,
}

impl Gated {
    /// The most terms in a sum. Each limb's then stays below 2⁶³, and so below either prime.
    pub const MAX_TERMS: usize = 1 << (63 - LIMB_BITS);

    /// Holds `element` if `bit` is set, else zero.
    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "splits a number into limbs")]
    pub fn new(element: impl NttField, bit: Choice) -> Self {
        let (value, mask) = (element.to_integer(), u64::from(bit.unwrap_u8()).wrapping_neg());
        let limb = |shifted: u128| shifted as u64 & LIMB & mask;
        Self {
            limbs: [limb(value), limb(value >> LIMB_BITS), limb(value >> (2 * LIMB_BITS))],
            mask,
        }
    }

    /// Adds to `sums` the limbs of whichever of the two has its bit set, unless both have.
    #[expect(clippy::inline_always, reason = "a build for size would call it")]
    #[inline(always)]
    pub fn add_if_bits_differ(&self, other: &Self, sums: [u64; 3]) -> [u64; 3] {
        // Where the bits differ, one of the two is zero.
        let mask = self.mask ^ other.mask;
        [
            sums[0] + ((self.limbs[0] ^ other.limbs[0]) & mask),
            sums[1] + ((self.limbs[1] ^ other.limbs[1]) & mask),
            sums[2] + ((self.limbs[2] ^ other.limbs[2]) & mask),
        ]
    }
}

/// A field that can reduce what [`Gated`] adds up.
pub trait FromLimbs {
    /// The element that the sums of at most [`Gated::MAX_TERMS`] elements' limbs stand for.
    fn from_limbs(sums: [u64; 3]) -> Self;
}

#[cfg(test)]
mod tests {
    use super::super::{Field64, Field128};
    use super::*;

    fn sums_to_the_limit<F: NttField>(element: F) {
        let [clear, set] = [0, 1].map(|bit| Gated::new(element, bit.into()));
        let (mut sums, mut expected) = ([0; 3], F::ZERO);
        for _ in 0..Gated::MAX_TERMS / 2 {
            for (a, b) in [(clear, clear), (clear, set), (set, clear), (set, set)] {
                sums = a.add_if_bits_differ(&b, sums);
            }
            expected = expected + element + element;
        }
        assert_eq!(F::from_limbs(sums), expected);
    }

    #[test]
    fn the_longest_sum_of_the_fullest_limbs_is_right() {
        sums_to_the_limit(Field64::read(&0xffff_fffe_ffff_ffff_u64.to_le_bytes()));
        for value in [Field128::MODULUS - 1, u128::MAX >> 1] {
            sums_to_the_limit(Field128::read(&value.to_le_bytes()));
        }
    }
}
