use std::ops::Mul;

use super::{LIMB, multiply_add, prime_field};

prime_field! {
    /// The integers modulo 2⁶⁴ − 2³² + 1.
    Field64(u64),
    modulus: 0xffff_ffff_0000_0001,
    generator: 0x1856_29dc_da58_878c
}

impl Mul for Field64 {
    type Output = Self;

    /// With B = 2³², the prime gives B² ≡ B − 1 and B³ ≡ −1.
    #[inline]
    fn mul(self, other: Self) -> Self {
        let a = [self.0 & LIMB, self.0 >> 32];
        let mut row = [0; 2];
        let carry = multiply_add(&mut row, a, other.0 & LIMB);
        let (r0, mut row) = (row[0], [row[1], carry]);
        let r3 = multiply_add(&mut row, a, other.0 >> 32);
        let [r1, r2] = row;

        let (low, negative) = (r1 << 32 | r0).overflowing_sub(MODULUS);
        Self::from_difference(low, negative) + Self((r2 << 32) - r2) - Self(r3)
    }
}
