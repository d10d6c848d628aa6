//! The field of the circuits without joint randomness, and of Poplar1's inner levels.

use core::ops::Mul;

use super::gated::{FromLimbs, LIMB_BITS};
use super::{LIMB, multiply_add, prime_field};

prime_field! {
    /// The integers modulo 2⁶⁴ − 2³² + 1.
    Field64(u64),
    modulus: 0xffff_ffff_0000_0001,
    generator: 0x1856_29dc_da58_878c,
    has_vectors: cfg!(feature = "aes-vdafs")
}

impl FromLimbs for Field64 {
    /// No element reaches the third limb.
    fn from_limbs([low, middle, _]: [u64; 3]) -> Self {
        Self(low) + Self(middle) * Self(1 << LIMB_BITS)
    }
}

impl Mul for Field64 {
    type Output = Self;

    /// With B = 2³², the prime gives B² ≡ B − 1 and B³ ≡ −1.
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a0, a1, b0, b1) = (self.0 & LIMB, self.0 >> 32, other.0 & LIMB, other.0 >> 32);
        let (r0, carry) = multiply_add(a0, b0, 0, 0);
        let (r1, r2) = multiply_add(a1, b0, 0, carry);
        let (r1, carry) = multiply_add(a0, b1, r1, 0);
        let (r2, r3) = multiply_add(a1, b1, r2, carry);

        // Each term is below the prime, though the two low limbs together need not be.
        Self(r0) + Self(r1 << 32) + Self((r2 << 32) - r2) - Self(r3)
    }
}
