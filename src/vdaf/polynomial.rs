//! Sums of products of polynomials, which is what every gadget computes.
//!
//! A wire polynomial is given by its values at the n-th roots of unity. A product has twice the
//! degree, so it needs the values at the n points halfway between those as well. The products are
//! summed point by point, and for the drafts that want coefficients, one inverse transform ends it.

use super::field::{NttField, Secrets, encode_all, zeros};
use crate::prelude::*;

/// A running sum `Σ aᵢ·bᵢ`, held as its values at the 2n-th roots of unity.
pub(super) struct ProductSum<F: NttField> {
    domain: Domain<F>,
    values: Secrets<F>,
}

impl<F: NttField> ProductSum<F> {
    /// An empty sum for polynomials of `n` values each, where `n` is a power of two.
    pub(super) fn new(n: usize) -> Self {
        Self { domain: Domain::new(n), values: zeros(2 * n) }
    }

    /// Adds `a·b`, and uses both as scratch space.
    pub(super) fn add(&mut self, a: &mut [F], b: &mut [F]) {
        self.add_at(0, a, b);
        self.domain.shift_by_half_a_step(a);
        self.domain.shift_by_half_a_step(b);
        self.add_at(1, a, b);
    }

    /// Appends the first 2n − 1 values, which fix the last.
    pub(super) fn append_values(self, out: &mut Vec<u8>) {
        encode_all(&self.values[..self.values.len() - 1], out);
    }

    /// Appends the sum's 2n − 1 coefficients, the constant one first.
    pub(super) fn append_coefficients(mut self, out: &mut Vec<u8>) {
        let size = self.values.len();
        self.domain.inverse_transform(&mut self.values);
        let scale = inverse_of_power_of_two::<F>(size);
        for i in 0..size - 1 {
            (self.values[bit_reverse(i, size)] * scale).encode(out);
        }
    }

    fn add_at(&mut self, parity: usize, a: &[F], b: &[F]) {
        let sums = self.values.iter_mut().skip(parity).step_by(2);
        for ((sum, &a), &b) in sums.zip(a).zip(b) {
            *sum = *sum + a * b;
        }
    }
}

/// The public tables for transforms of size n and 2n.
struct Domain<F> {
    /// The powers of ω, the primitive 2n-th root of unity.
    roots: Vec<F>,
    /// ωⁱ/n for i below n, in bit-reversed order.
    twists: Vec<F>,
}

impl<F: NttField> Domain<F> {
    fn new(n: usize) -> Self {
        let omega = ((2 * n).ilog2()..F::LOG_ORDER).fold(F::GENERATOR, |root, _| root * root);
        let powers = core::iter::successors(Some(F::ONE), |&power| Some(power * omega));
        let roots: Vec<F> = powers.take(2 * n).collect();
        let scale = inverse_of_power_of_two::<F>(n);
        let twists = (0..n).map(|i| roots[bit_reverse(i, n)] * scale).collect();
        Self { roots, twists }
    }

    /// Turns the values of p(x) into those of p(ωx). The two transforms undo each other's order.
    fn shift_by_half_a_step(&self, values: &mut [F]) {
        self.inverse_transform(values);
        for (coefficient, &twist) in values.iter_mut().zip(&self.twists) {
            *coefficient = *coefficient * twist;
        }
        self.transform(values);
    }

    /// From coefficients in bit-reversed order to values (Cooley and Tukey).
    fn transform(&self, data: &mut [F]) {
        for level in 0..data.len().ilog2() {
            self.butterflies(data, level, |low, high, turn| {
                let high = high * self.roots[turn];
                (low + high, low - high)
            });
        }
    }

    /// From values to coefficients in bit-reversed order, times their number (Gentleman and Sande).
    fn inverse_transform(&self, data: &mut [F]) {
        for level in (0..data.len().ilog2()).rev() {
            self.butterflies(data, level, |low, high, turn| {
                (low + high, (low - high) * self.roots[self.roots.len() - turn])
            });
        }
    }

    /// Applies `butterfly` to the pairs that lie `2^level` apart, with the exponent of ω for each.
    #[inline]
    fn butterflies(&self, data: &mut [F], level: u32, butterfly: impl Fn(F, F, usize) -> (F, F)) {
        let half = 1 << level;
        let stride = self.roots.len() >> (level + 1);
        for block in data.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            // ω⁰ is one, so the first pair needs no product.
            (low[0], high[0]) = (low[0] + high[0], low[0] - high[0]);
            for i in 1..half {
                (low[i], high[i]) = butterfly(low[i], high[i], i * stride);
            }
        }
    }
}

fn inverse_of_power_of_two<F: NttField>(size: usize) -> F {
    (0..size.ilog2()).fold(F::ONE, |inverse, _| inverse * F::HALF)
}

/// Reverses the bits of an index below `size`, a power of two of at least 2.
fn bit_reverse(index: usize, size: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - size.ilog2())
}
