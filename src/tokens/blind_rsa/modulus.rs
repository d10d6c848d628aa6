//! Montgomery's multiplication modulo an RSA key's n. Time depends on n, on exponents and on whether
//! a number is below n, and on nothing else.

use zeroize::Zeroizing;

use super::limbs::{self, Limbs, MASK, WIDTH, is_negative, sum};
use crate::prelude::*;

/// An odd n of at most [`Self::MAX_BITS`]. R is the least power of 2⁵⁴ that is over 4n.
pub(super) struct Modulus {
    pub n: Limbs,
    pub bits: u32,
    /// n⁻¹ modulo 2²⁷.
    n_inverse: i64,
    /// R² modulo n, a product with which makes a number a [`Residue`].
    r_squared: Limbs,
}

/// x as a number below 2n that is congruent to x·R. With R over 4n, a product of two is below
/// (2n·2n + R·n) / R < 2n again, so no step has to compare or subtract.
#[derive(Clone)]
pub(super) struct Residue(Limbs);

impl Modulus {
    /// That is 152 limbs. A column of a product sums twice as many terms below 2⁵⁴, and a carry
    /// below 2³⁶, so it stays under 2⁶³.
    pub const MAX_BITS: u32 = 4096;

    /// Takes a big-endian number of `bits` bits, which is odd and over 1.
    pub fn new(bytes: &[u8], bits: u32) -> Self {
        let count = (bits + 2).div_ceil(WIDTH).next_multiple_of(2);
        let n = limbs::from_bytes(bytes, count as usize);
        // Each of Newton's steps doubles the bits that are right, which are three at first.
        let n_inverse = (0..4).fold(n[0], |x, _| (x * ((2 - n[0] * x) & MASK)) & MASK);
        Self { r_squared: r_squared(&n, ((bits - 1) / WIDTH) as usize), n, bits, n_inverse }
    }

    pub fn byte_len(&self) -> usize {
        self.bits.div_ceil(8) as usize
    }

    /// Takes at most [`Self::byte_len`] big-endian bytes. `None` unless they are below n.
    pub fn decode(&self, bytes: &[u8]) -> Option<Residue> {
        // The limbs may have no room for the first byte's highest bits.
        let mut number = limbs::from_bytes(bytes, self.n.len() + 1);
        let excess = number.pop();
        (excess == Some(0) && is_negative(&sum(1, &number, -1, &self.n)))
            .then(|| self.residue(&number))
    }

    /// Big-endian and below n, except that a product of n's factors may come out as n itself.
    pub fn encode(&self, residue: &Residue) -> Zeroizing<Vec<u8>> {
        limbs::to_bytes(&self.number(residue), self.byte_len())
    }

    pub fn multiply(&self, a: &Residue, b: &Residue) -> Residue {
        Residue(self.product(&a.0, &b.0))
    }

    /// The exponent is big-endian, public and not zero.
    pub fn power(&self, base: &Residue, exponent: &[u8]) -> Residue {
        let bits = (0..8 * exponent.len()).map(|at| exponent[at / 8] & (0x80 >> (at % 8)) != 0);
        bits.skip_while(|bit| !bit).skip(1).fold(base.clone(), |power, bit| {
            let square = self.multiply(&power, &power);
            if bit { self.multiply(&square, base) } else { square }
        })
    }

    /// The multiple of n that clears the low 27 bits of a sum.
    pub fn clearing(&self, sum: i64) -> i64 {
        (-(sum & MASK) * self.n_inverse) & MASK
    }

    pub fn residue(&self, number: &[i64]) -> Residue {
        Residue(self.product(number, &self.r_squared))
    }

    pub fn number(&self, residue: &Residue) -> Limbs {
        self.product(&residue.0, &limbs::from_bytes(&[1], self.n.len()))
    }

    /// a·b / R modulo n. Each pass adds two rows, since loads and stores cost more than products.
    fn product(&self, a: &[i64], b: &[i64]) -> Limbs {
        let count = self.n.len();
        let (n, b, mut columns) = (&self.n[..], &b[..count], limbs::zero(2 * count));
        for row in (0..count).step_by(2) {
            let (a0, a1, window) = (a[row], a[row + 1], &mut columns[row..][..count]);
            let first = window[0] + a0 * b[0];
            let k0 = self.clearing(first);
            let carry = (first + k0 * n[0]) >> WIDTH;
            let second = window[1] + a0 * b[1] + k0 * n[1] + a1 * b[0] + carry;
            let k1 = self.clearing(second);

            // What each column hands on: the second row's terms, and at first the carry.
            let mut pending = a1 * b[1] + k1 * n[1] + ((second + k1 * n[0]) >> WIDTH);
            for at in 2..count {
                window[at] += a0 * b[at] + k0 * n[at] + pending;
                pending = a1 * b[at] + k1 * n[at];
            }
            columns[row + count] += pending;
        }
        sum(1, &columns[count..], 0, n)
    }
}

/// R² modulo n and below 2n, by long division. `top` is the place of n's highest limb that is not 0.
#[expect(
    clippy::cast_precision_loss,
    clippy::cast_possible_truncation,
    reason = "it is an estimate"
)]
fn r_squared(n: &[i64], top: usize) -> Limbs {
    const BASE: i64 = 1 << WIDTH;
    // Three limbs have over 54 bits, so a quotient of at most 2²⁷ is wrong by hardly more than 1/2.
    let size = |number: &[i64]| {
        let highest = number[top.saturating_sub(2)..].iter().rev();
        highest.fold(0.0, |size, &limb| size * BASE as f64 + limb as f64)
    };
    let mut remainder = limbs::zero(n.len());
    remainder[top] = 1;
    for _ in top..2 * n.len() {
        // The nearest whole number, since the cast rounds down what is positive.
        let quotient = ((size(&remainder) / size(n) + 1.0) * BASE as f64 + 0.5) as i64 - BASE;
        remainder = sum(BASE, &remainder, -quotient, n);
    }
    // It is between -n and n.
    sum(1, &remainder, 1, n)
}
