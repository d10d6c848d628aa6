//! Integers that carry their range in their type.

use core::fmt;

/// An integer from `MIN` to `MAX`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bounded<const MIN: u64, const MAX: u64>(u64);

/// From 1 to 255.
pub type Positive8 = Bounded<1, 0xff>;
/// From 1 to 2¹⁶ − 1.
pub type Positive16 = Bounded<1, 0xffff>;
/// From 1 to 2³² − 1.
pub type Positive32 = Bounded<1, 0xffff_ffff>;

impl<const MIN: u64, const MAX: u64> Bounded<MIN, MAX> {
    /// The least value.
    pub const MIN: Self = Self(MIN);

    /// `None` if `value` is out of range.
    pub fn new(value: u64) -> Option<Self> {
        (MIN..=MAX).contains(&value).then_some(Self(value))
    }

    /// The value.
    pub fn get(self) -> u64 {
        self.0
    }

    /// The value as a length. Compiles only for ranges that fit a 32-bit `usize`.
    #[expect(clippy::cast_possible_truncation, reason = "checked at compile time")]
    pub fn as_usize(self) -> usize {
        const { assert!(MAX <= u32::MAX as u64) };
        self.0 as usize
    }

    /// The value in `N` big-endian bytes. Compiles only for ranges that fit.
    pub fn to_be_bytes<const N: usize>(self) -> [u8; N] {
        const { assert!((MAX.ilog2() as usize) < 8 * N && N <= 8) };
        core::array::from_fn(|i| self.0.to_be_bytes()[8 - N + i])
    }
}

impl<const MIN: u64, const MAX: u64> fmt::Display for Bounded<MIN, MAX> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
