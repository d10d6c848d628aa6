//! Numbers modulo a NIST prime, in signed limbs that leave room for carries.
//!
//! Wasm has no carry flag and no product wider than 64 bits, so limbs of 32 bits need a carry after
//! every product. With limbs of 28 or 29 bits, a whole column of products is summed first.
//!
//! # Bounds
//!
//! A limb's *radix* is `2^LIMB_BITS`, and the top limb's is what remains of `2^BITS`. Every function
//! takes and gives limbs of **at most 5/4 of their radix, of either sign**. So a value's magnitude is
//! below `1.26·2^BITS`, and one residue has many forms. Each function says why it keeps the bound,
//! and [`Limbs::HAS_ROOM`] checks, for each prime, what those reasons assume.

use core::marker::PhantomData;

use subtle::{Choice, ConditionallySelectable, ConstantTimeEq};

/// A prime `p` in `N` limbs, such that `p + 1` is a few powers of two and a multiple of the radix.
pub trait Prime<const N: usize>: Copy {
    /// The bits of each limb but the top one.
    const LIMB_BITS: u32;
    /// The bits of `p`.
    const BITS: u32;
    /// The sign and exponent of each power of two in `p + 1 − 2^BITS`.
    const POWERS: [(i32, u32); 3];
}

/// `Σ limbs[i]·2^(i·LIMB_BITS)`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limbs<P, const N: usize>(pub(super) [i32; N], PhantomData<P>);

const MOST_LIMBS: usize = 14;

/// Writes `for $index in 0..N` out in full. Built for size, the compiler would keep the loop.
macro_rules! for_each_limb {
    ($index:ident => $body:expr) => {
        for_each_limb!($index => $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13)
    };
    ($index:ident => $body:expr; $($value:literal)*) => {{$(
        if $value < N {
            let $index: usize = core::convert::identity($value);
            $body;
        }
    )*}};
}

#[expect(clippy::inline_always, reason = "limbs stay in registers only within one function")]
impl<P: Prime<N>, const N: usize> Limbs<P, N> {
    pub(super) const ZERO: Self = Self::new([0; N]);

    /// The exponent of Montgomery's `R`.
    #[expect(clippy::cast_possible_truncation, reason = "there are few limbs")]
    pub(super) const R_BITS: u32 = N as u32 * P::LIMB_BITS;
    pub(super) const TOP_BITS: u32 = P::BITS + P::LIMB_BITS - Self::R_BITS;
    const MASK: i32 = (1 << P::LIMB_BITS) - 1;

    /// `p + 1`. Most of its limbs are zero and the rest are powers of two, so multiplying by it
    /// compiles to four shifts.
    const P_PLUS_ONE: [i32; N] = {
        let (mut limbs, mut at) = ([0; N], 0);
        limbs[N - 1] = 1 << Self::TOP_BITS;
        while at < P::POWERS.len() {
            let (sign, exponent) = P::POWERS[at];
            limbs[(exponent / P::LIMB_BITS) as usize] = sign << (exponent % P::LIMB_BITS);
            at += 1;
        }
        limbs
    };

    const HAS_ROOM: () = {
        assert!(N <= MOST_LIMBS && Self::P_PLUS_ONE[0] == 0);
        let (radix, bound) = (1_i128 << P::LIMB_BITS, 5_i128 << (P::LIMB_BITS - 2));
        assert!(2 * bound < i32::MAX as i128, "a sum of two limbs fits");
        let mut at = 0;
        while at < N {
            assert!(Self::P_PLUS_ONE[at].abs() as i128 <= radix / 32, "p + 1 has small limbs");
            at += 1;
        }
        // N products, four limbs of p + 1 times digits of the quotient, and a carry.
        let column = N as i128 * bound * bound + 4 * (radix / 32) * radix + (1 << 63) / radix;
        assert!(column < i64::MAX as i128, "a column fits");
        assert!(Self::R_BITS >= P::BITS + 3, "a product over R is below a fifth of 2^BITS");
    };

    pub(super) const fn new(limbs: [i32; N]) -> Self {
        let () = Self::HAS_ROOM;
        Self(limbs, PhantomData)
    }

    /// For constants.
    pub(super) const fn power_of_two(exponent: u32) -> Self {
        let (mut power, mut doublings) = (Self::ZERO, 0);
        power.0[0] = 1;
        while doublings < exponent {
            power = power.plus(&power);
            doublings += 1;
        }
        power
    }

    #[inline(never)]
    pub(super) const fn plus(&self, other: &Self) -> Self {
        let mut sum = [0; N];
        for_each_limb!(i => sum[i] = self.0[i] + other.0[i]);
        Self::carry(&sum)
    }

    #[inline(never)]
    pub(super) const fn minus(&self, other: &Self) -> Self {
        let mut difference = [0; N];
        for_each_limb!(i => difference[i] = self.0[i] - other.0[i]);
        Self::carry(&difference)
    }

    /// Moves what each limb has beyond its radix up to the next. What the top limb has beyond its
    /// radix goes by subtracting that multiple of `p`.
    ///
    /// These limbs are at most 5/2 of their radix, so a carry is from −3 to 2. A limb keeps less than
    /// its radix, and gains one carry and at most 3/32 of the radix from the multiple.
    #[inline(always)]
    const fn carry(sum: &[i32; N]) -> Self {
        let (mut limbs, multiple) = ([0; N], sum[N - 1] >> Self::TOP_BITS);
        let mut carry = multiple;
        for_each_limb!(i => {
            let kept = if i + 1 < N { sum[i] & Self::MASK } else { sum[i] };
            limbs[i] = kept + carry - multiple * Self::P_PLUS_ONE[i];
            carry = sum[i] >> P::LIMB_BITS;
        });
        let _ = carry;
        Self::new(limbs)
    }

    /// `self·other / R`.
    #[inline(never)]
    pub(super) fn times(&self, other: &Self) -> Self {
        let (a, b, mut columns) = (self.widen(), other.widen(), [0; 2 * MOST_LIMBS]);
        for_each_limb!(i => for_each_limb!(j => columns[i + j] += a[i] * b[j]));
        Self::reduce(&mut columns)
    }

    /// `self² / R`. The columns are those of [`Self::times`], from half the products.
    #[inline(never)]
    pub(super) fn squared(&self) -> Self {
        let (a, mut columns) = (self.widen(), [0; 2 * MOST_LIMBS]);
        for_each_limb!(i => {
            columns[2 * i] += a[i] * a[i];
            for_each_limb!(j => if j > i { columns[i + j] += 2 * a[i] * a[j] });
        });
        Self::reduce(&mut columns)
    }

    #[inline(always)]
    fn widen(&self) -> [i64; N] {
        let mut wide = [0; N];
        for_each_limb!(i => wide[i] = i64::from(self.0[i]));
        wide
    }

    /// The bits of one limb, below those of any next.
    #[inline(always)]
    fn pair(&self, at: usize) -> i64 {
        let next = if at + 1 < N { self.0[at + 1] } else { 0 };
        i64::from(self.0[at].cast_unsigned()) | i64::from(next) << 32
    }

    /// Montgomery's reduction: adds the multiple of `p` that clears the low `N` columns, and drops
    /// them. As `p` is −1 modulo the radix, each digit of that multiplier is the column's own.
    ///
    /// The multiplier is below `R`. So the result is the product over `R`, whose magnitude is below a
    /// fifth of `2^BITS`, plus less than `p`. That bounds the top limb, and the others are digits.
    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "each limb is within its bound")]
    fn reduce(columns: &mut [i64; 2 * MOST_LIMBS]) -> Self {
        let (mut limbs, mask) = ([0; N], i64::from(Self::MASK));
        for_each_limb!(i => {
            let digit = columns[i] & mask;
            columns[i + 1] += columns[i] >> P::LIMB_BITS;
            for_each_limb!(j => columns[i + j] += digit * i64::from(Self::P_PLUS_ONE[j]));
        });
        for_each_limb!(i => if i + 1 < N {
            limbs[i] = (columns[N + i] & mask) as i32;
            columns[N + i + 1] += columns[N + i] >> P::LIMB_BITS;
        });
        limbs[N - 1] = columns[2 * N - 1] as i32;
        Self::new(limbs)
    }

    /// The digits of the one form of `self / R` from 0 to `p − 1`.
    ///
    /// The magnitude of `self` is below `R`, so the reduction gives from 0 to `p`, and only `p` itself
    /// remains to be mended.
    pub(super) fn canonical(&self) -> Self {
        let digits = self.times(&const { Self::power_of_two(0) });
        let modulus = const { Self::modulus() };
        let differences = digits.0.iter().zip(modulus).fold(0, |all, (a, b)| all | (a ^ b));
        Self::conditional_select(&digits, &Self::ZERO, differences.ct_eq(&0))
    }

    /// The digits of `p`.
    pub(super) const fn modulus() -> [i32; N] {
        let (mut digits, mut carry, mut at) = ([0; N], -1, 0);
        while at < N {
            let limb = Self::P_PLUS_ONE[at] + carry;
            (digits[at], carry) = (limb & Self::MASK, limb >> P::LIMB_BITS);
            at += 1;
        }
        digits
    }

    /// Takes a big-endian number below `2^BITS`.
    pub(super) fn from_bytes(bytes: &[u8]) -> Self {
        let mut limbs = [0; N];
        for (&byte, (at, shift)) in bytes.iter().rev().zip(Self::byte_places()) {
            limbs[at] |= (i32::from(byte) << shift) & Self::MASK;
            if let Some(next) = limbs.get_mut(at + 1) {
                *next |= i32::from(byte) >> (P::LIMB_BITS - shift);
            }
        }
        Self::new(limbs)
    }

    /// Writes canonical digits as a big-endian number.
    pub(super) fn write(&self, bytes: &mut [u8]) {
        for (byte, (at, shift)) in bytes.iter_mut().rev().zip(Self::byte_places()) {
            let next = self.0.get(at + 1).unwrap_or(&0);
            [*byte, ..] = (self.0[at] >> shift | next << (P::LIMB_BITS - shift)).to_le_bytes();
        }
    }

    /// The limb in which each byte begins, and the bit.
    fn byte_places() -> impl Iterator<Item = (usize, u32)> {
        (0..P::BITS).step_by(8).map(|bit| ((bit / P::LIMB_BITS) as usize, bit % P::LIMB_BITS))
    }
}

impl<P: Prime<N>, const N: usize> ConditionallySelectable for Limbs<P, N> {
    /// Two limbs at a time, which compiles to a third of the time. Reading a table is all this.
    #[inline(never)]
    #[expect(clippy::cast_possible_truncation, reason = "splits a pair into its halves")]
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        let (mut limbs, mask) = ([0; N], -i64::from(choice.unwrap_u8()));
        for_each_limb!(i => if i & 1 == 0 {
            let pair = a.pair(i) ^ (mask & (a.pair(i) ^ b.pair(i)));
            limbs[i] = pair as i32;
            if i + 1 < N {
                limbs[i + 1] = (pair >> 32) as i32;
            }
        });
        Self::new(limbs)
    }
}
