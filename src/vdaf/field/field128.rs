//! The field of the circuits that use joint randomness.

use core::ops::Mul;

use super::gated::{FromLimbs, LIMB_BITS};
use super::{LIMB, multiply_add, prime_field};

prime_field! {
    /// The integers modulo 2¹²⁸ − 28·2⁶⁴ + 1.
    Field128(u128),
    modulus: 0xffff_ffff_ffff_ffe4_0000_0000_0000_0001,
    generator: 0x6d27_8fbf_4f60_228b_1f9b_2759_c510_9f06,
    has_vectors: true
}

impl FromLimbs for Field128 {
    /// What the third sum has beyond 2¹²⁸ comes back times 28·2⁶⁴ − 1. Both terms are below the
    /// prime: the first is at most 2¹²⁸ − 2⁸⁶, and the second less than 2¹⁰⁷.
    fn from_limbs([low, middle, high]: [u64; 3]) -> Self {
        let beyond = high >> (u128::BITS - 2 * LIMB_BITS);
        let wrapped = (u128::from(28 * beyond) << 64) - u128::from(beyond);
        Self(u128::from(high) << (2 * LIMB_BITS))
            + Self(u128::from(low) + (u128::from(middle) << LIMB_BITS) + wrapped)
    }
}

impl Mul for Field128 {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        reduce(widening_mul(limbs(self.0), limbs(other.0)))
    }
}

#[inline]
#[expect(clippy::cast_possible_truncation, reason = "splits a number into halves")]
fn limbs(value: u128) -> [u64; 4] {
    let (low, high) = (value as u64, (value >> 64) as u64);
    [low & LIMB, low >> 32, high & LIMB, high >> 32]
}

/// Written out, since a build for size keeps loops, and their limbs in memory.
#[inline]
fn widening_mul(a: [u64; 4], [b0, b1, b2, b3]: [u64; 4]) -> [u64; 8] {
    let (r0, high) = add_row([0; 4], a, b0);
    let (r1, high) = add_row(high, a, b1);
    let (r2, high) = add_row(high, a, b2);
    let (r3, [r4, r5, r6, r7]) = add_row(high, a, b3);
    [r0, r1, r2, r3, r4, r5, r6, r7]
}

/// `sum + a·b`, as its lowest limb and the four above.
#[expect(clippy::inline_always, reason = "a build for size would call it")]
#[inline(always)]
fn add_row(sum: [u64; 4], a: [u64; 4], b: u64) -> (u64, [u64; 4]) {
    let (r0, carry) = multiply_add(a[0], b, sum[0], 0);
    let (r1, carry) = multiply_add(a[1], b, sum[1], carry);
    let (r2, carry) = multiply_add(a[2], b, sum[2], carry);
    let (r3, r4) = multiply_add(a[3], b, sum[3], carry);
    (r0, [r1, r2, r3, r4])
}

/// With B = 2³², the prime gives B⁴ ≡ 28·B² − 1: a high limb moves two places down times 28, and
/// four places down negated. The columns are signed and stay below 2⁴³ in size.
#[inline]
fn reduce(product: [u64; 8]) -> Field128 {
    // Not `map`, which a build for size keeps as a loop.
    let r = |index: usize| product[index].cast_signed();
    let [r0, r1, r2, r3, r4, r5, r6, r7] = [r(0), r(1), r(2), r(3), r(4), r(5), r(6), r(7)];
    let c5 = r5 + 28 * r7;
    let c4 = r4 + 28 * r6;
    let c3 = r3 + 28 * c5 - r7;
    // What the top column holds beyond a limb is a multiple of B⁴ too.
    let (c3, c4) = (c3 & LIMB.cast_signed(), c4 + (c3 >> 32));
    let c2 = r2 + 28 * c4 - r6;

    // The columns now sum to less than twice the prime, which is taken off as the carries rise.
    let c0 = r0 - c4 - 1;
    let c1 = r1 - c5 + (c0 >> 32);
    let c2 = c2 + 28 + (c1 >> 32);
    let c3 = c3 - (1 << 32) + (c2 >> 32);
    let join = |low: i64, high: i64| (high << 32).cast_unsigned() | low.cast_unsigned() & LIMB;
    let difference = u128::from(join(c2, c3)) << 64 | u128::from(join(c0, c1));
    Field128::from_difference(difference, i128::from(c3).cast_unsigned())
}
