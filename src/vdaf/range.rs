//! The integers from zero to a maximum, and their encoding as bits.

use core::fmt;
use core::num::NonZero;

use subtle::{Choice, ConditionallySelectable};

use crate::prelude::*;

/// The values that a summand may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range(NonZero<u128>);

impl Range {
    /// From zero to `max`. `None` if that is zero.
    pub fn up_to(max: u128) -> Option<Self> {
        NonZero::new(max).map(Self)
    }

    /// The integers of this width. `None` unless it is from 1 to 128.
    pub fn of_bits(bits: u32) -> Option<Self> {
        Self::up_to(u128::MAX.checked_shr(u128::BITS.checked_sub(bits)?)?)
    }

    pub(super) fn max(self) -> u128 {
        self.0.get()
    }

    pub(super) fn bits(self) -> u32 {
        self.0.ilog2() + 1
    }

    /// `encode_range_checked_int` of VDAF-18: lowest bit first, and the last one weighs just enough
    /// to reach the maximum. Where that is 2ⁿ − 1, this is the plain binary of the earlier drafts.
    pub(super) fn encode(self, value: u128, out: &mut Vec<u8>) {
        let last = self.bits() - 1;
        let last_weight = self.max() - ((1 << last) - 1);
        let last_bit = (value >> last & 1) as u8;
        let mut rest = value - u128::conditional_select(&0, &last_weight, Choice::from(last_bit));
        for _ in 0..last {
            out.push((rest & 1) as u8);
            rest >>= 1;
        }
        out.push(last_bit);
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A wider maximum can only have come from a number of bits.
        match u64::try_from(self.max()) {
            Ok(max) => write!(f, "an integer from 0 to {max}")?,
            Err(_) => write!(f, "an integer from 0 to 2^{} - 1", self.bits())?,
        }
        if self.bits() > f64::MANTISSA_DIGITS {
            f.write_str(" (a bigint from 2^53 on)")?;
        }
        Ok(())
    }
}
