//! Montgomery's multiplication modulo an RSA key's n. Time depends on n, on exponents and on whether
//! a number is below n, and on nothing else, which `cargo xtask constant-time` checks.

use zeroize::Zeroizing;

use super::limbs::{self, Limbs, MASK, WIDTH, is_negative, sum};
use crate::prelude::*;

/// How many rows of a long multiplication are added in one pass. Loads and stores cost more than products.
const ROWS: usize = 4;

/// An odd n of at most [`Self::MAX_BITS`]. R is 2²⁷ to the number of its limbs, and is over 4n.
pub struct Modulus {
    pub(super) n: Limbs,
    pub(super) bits: u32,
    /// n⁻¹ modulo 2²⁷.
    n_inverse: i64,
    /// R² modulo n, a product with which makes a number a [`Residue`].
    r_squared: Limbs,
}

/// x as a number below 2n that is congruent to x·R. With R over 4n, a product of two is below
/// (2n·2n + R·n) / R < 2n again, so no step has to compare or subtract.
#[derive(Clone)]
pub struct Residue(Limbs);

impl Modulus {
    /// That is 152 limbs. A column of a product sums twice as many terms below 2⁵⁴, and a carry
    /// below 2³⁶, so it stays under 2⁶³.
    pub const MAX_BITS: u32 = 4096;

    /// Takes a big-endian number of `bits` bits, which is odd and over 1.
    pub(super) fn new(bytes: &[u8], bits: u32) -> Self {
        let count = (bits + 2).div_ceil(WIDTH) as usize;
        let n = limbs::from_bytes(bytes, count.next_multiple_of(ROWS));
        // Each of Newton's steps doubles the bits that are right, which are three at first.
        let n_inverse = (0..4).fold(n[0], |x, _| (x * ((2 - n[0] * x) & MASK)) & MASK);
        Self { r_squared: r_squared(&n, bits), n, bits, n_inverse }
    }

    /// The length of n, and of every encoding.
    pub fn byte_len(&self) -> usize {
        self.bits.div_ceil(8) as usize
    }

    /// Takes at most [`Self::byte_len`] big-endian bytes. `None` unless they are below n.
    pub fn decode(&self, bytes: &[u8]) -> Option<Residue> {
        self.exceeds(bytes).then(|| self.decode_unchecked(bytes))
    }

    /// The check of [`Self::decode`].
    pub fn exceeds(&self, bytes: &[u8]) -> bool {
        // The first byte's highest bits may lie beyond the last limb's 27.
        let count = self.n.len();
        let mut number = limbs::from_bytes(bytes, count + 1);
        number[count - 1] += number[count] << WIDTH;
        is_negative(&sum(1, &number[..count], -1, &self.n))
    }

    /// The rest of [`Self::decode`], for a number that n [exceeds](Self::exceeds).
    pub fn decode_unchecked(&self, bytes: &[u8]) -> Residue {
        self.residue(&limbs::from_bytes(bytes, self.n.len()))
    }

    /// Big-endian and below n, except that a product of n's factors may come out as n itself.
    pub fn encode(&self, residue: &Residue) -> Zeroizing<Vec<u8>> {
        limbs::to_bytes(&self.number(residue), self.byte_len())
    }

    /// a·b modulo n.
    pub fn multiply(&self, a: &Residue, b: &Residue) -> Residue {
        Residue(self.product(&a.0, &b.0))
    }

    /// The exponent is big-endian, public and not zero.
    pub fn power(&self, base: &Residue, exponent: &[u8]) -> Residue {
        let bits = (0..8 * exponent.len()).map(|at| exponent[at / 8] & (0x80 >> (at % 8)) != 0);
        bits.skip_while(|bit| !bit).skip(1).fold(base.clone(), |power, bit| {
            let square = Residue(self.square(&power.0));
            if bit { self.multiply(&square, base) } else { square }
        })
    }

    /// The multiple of n that clears the low 27 bits of a sum.
    pub(super) fn clearing(&self, sum: i64) -> i64 {
        (-(sum & MASK) * self.n_inverse) & MASK
    }

    pub(super) fn residue(&self, number: &[i64]) -> Residue {
        Residue(self.product(number, &self.r_squared))
    }

    pub(super) fn number(&self, residue: &Residue) -> Limbs {
        self.product(&residue.0, &limbs::from_bytes(&[1], self.n.len()))
    }

    /// a·b / R modulo n.
    fn product(&self, a: &[i64], b: &[i64]) -> Limbs {
        let mut columns = limbs::zero(2 * a.len());
        for (block, &factors) in a.as_chunks().0.iter().enumerate() {
            add_rows(&mut columns[ROWS * block..], factors, b);
        }
        self.reduce(columns)
    }

    /// The same for a·a, in which each product of two blocks comes twice.
    fn square(&self, a: &[i64]) -> Limbs {
        let mut columns = limbs::zero(2 * a.len());
        for (block, &factors @ [f0, f1, f2, f3]) in a.as_chunks().0.iter().enumerate() {
            let (row, doubled) = (ROWS * block, [2 * f0, 2 * f1, 2 * f2, 2 * f3]);
            add_rows(&mut columns[row..], doubled, &a[..row]);
            add_rows(&mut columns[2 * row..], factors, &factors);
        }
        self.reduce(columns)
    }

    /// Adds the multiple of n that clears the lower half of a product, and gives the upper half.
    fn reduce(&self, mut columns: Limbs) -> Limbs {
        let n = &self.n[..];
        for row in (0..n.len()).step_by(ROWS) {
            let (window, mut multiples, mut carry) = (&mut columns[row..], [0; ROWS], 0);
            for at in 0..ROWS {
                carry += window[at];
                for earlier in 0..at {
                    carry += multiples[earlier] * n[at - earlier];
                }
                multiples[at] = self.clearing(carry);
                carry = (carry + multiples[at] * n[0]) >> WIDTH;
            }
            add_rows(window, multiples, n);
            window[ROWS] += carry;
        }
        sum(1, &columns[n.len()..], 0, n)
    }
}

/// Adds the product of four limbs and a number to `columns`, and carries nothing.
fn add_rows(columns: &mut [i64], [f0, f1, f2, f3]: [i64; ROWS], number: &[i64]) {
    let (columns, beyond) = columns.split_at_mut(number.len());
    // What is due to the next three columns.
    let (mut first, mut second, mut third) = (0, 0, 0);
    for at in 0..number.len() {
        let limb = number[at];
        columns[at] += f0 * limb + first;
        (first, second, third) = (f1 * limb + second, f2 * limb + third, f3 * limb);
    }
    beyond[0] += first;
    beyond[1] += second;
    beyond[2] += third;
}

/// R² modulo n and below 2n, by long division. The remainder stays between -n and n.
fn r_squared(n: &[i64], bits: u32) -> Limbs {
    const BASE: i64 = 1 << WIDTH;
    // Each quotient comes from n's leading 35 bits and the remainder's in the same places. It is at
    // most 2²⁷, so the dividend is below 2⁶³, and rounded it is wrong by less than 1/2 + 1/64.
    let dropped = bits.saturating_sub(35);
    let (at, shift) = ((dropped / WIDTH) as usize, dropped % WIDTH);
    let leading = |number: &[i64]| {
        let higher = number[at + 1..].iter().rfold(0, |higher, limb| higher * BASE + limb);
        (higher << (WIDTH - shift)) + (number[at] >> shift)
    };
    let (top, divisor) = (((bits - 1) / WIDTH) as usize, leading(n));
    let mut remainder = limbs::zero(n.len());
    remainder[top] = 1;
    for _ in top..2 * n.len() {
        let dividend = leading(&remainder) * BASE;
        let quotient = (dividend + dividend.signum() * divisor / 2) / divisor;
        remainder = sum(BASE, &remainder, -quotient, n);
    }
    sum(1, &remainder, 1, n)
}
