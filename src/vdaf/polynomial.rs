//! Sums of products of polynomials, which is what every gadget computes.
//!
//! A wire polynomial is given by its values at the n-th roots of unity. A product has twice the
//! degree, so it needs the values at the n points halfway between those as well. The products are
//! summed point by point, and for the drafts that want coefficients, one inverse transform ends it.

use super::field::{NttField, encode_all};
use crate::prelude::*;
use crate::secret::SecretVec;

/// A running sum `Σ aᵢ·bᵢ`, held as its values at the 2n-th roots of unity.
pub(super) struct ProductSum<F: NttField> {
    /// The powers of ω, the primitive 2n-th root of unity.
    roots: SecretVec<F>,
    /// ωⁱ/n for i below n, in bit-reversed order.
    twists: SecretVec<F>,
    values: SecretVec<F>,
}

impl<F: NttField> ProductSum<F> {
    /// An empty sum for polynomials of `n` values each, where `n` is a power of two.
    pub(super) fn new(n: usize) -> Self {
        let omega = ((2 * n).ilog2()..F::LOG_ORDER).fold(F::GENERATOR, |root, _| root * root);
        let scale = (0..n.ilog2()).fold(F::ONE, |inverse, _| inverse * F::HALF);
        let mut twists = powers(scale, omega, n);
        reverse_bits_of_indices(&mut twists);
        Self { roots: powers(F::ONE, omega, 2 * n), twists, values: SecretVec::zeros(2 * n) }
    }

    /// The n that it was made for.
    pub(super) fn size(&self) -> usize {
        self.twists.len()
    }

    /// Adds `a·b`, and uses both as scratch space.
    pub(super) fn add(&mut self, a: &mut [F], b: &mut [F]) {
        self.add_at(0, a, b);
        self.shift_by_half_a_step(a);
        self.shift_by_half_a_step(b);
        self.add_at(1, a, b);
    }

    /// Appends the first 2n − 1 values, which fix the last.
    pub(super) fn append_values(&self, out: &mut Vec<u8>) {
        encode_all(&self.values[..self.values.len() - 1], out);
    }

    /// Appends the sum's 2n − 1 coefficients, the constant one first.
    pub(super) fn append_coefficients(mut self, out: &mut Vec<u8>) {
        inverse_transform(&mut self.values, &self.roots);
        reverse_bits_of_indices(&mut self.values);
        let scale = self.inverse_of_size() * F::HALF;
        for value in self.values.iter_mut() {
            *value = *value * scale;
        }
        self.append_values(out);
    }

    fn add_at(&mut self, parity: usize, a: &[F], b: &[F]) {
        for i in 0..a.len() {
            let sum = &mut self.values[2 * i + parity];
            *sum = *sum + a[i] * b[i];
        }
    }

    /// Turns the values of p(x) into those of p(ωx). The two transforms undo each other's order.
    fn shift_by_half_a_step(&self, values: &mut [F]) {
        inverse_transform(values, &self.roots);
        for (i, coefficient) in values.iter_mut().enumerate() {
            *coefficient = *coefficient * self.twists[i];
        }
        transform(values, &self.roots);
    }

    fn inverse_of_size(&self) -> F {
        self.twists[0]
    }
}

/// Terms ℓₖ·ℓₘ for a [`ProductSum`], where ℓₖ is one at zᵏ and zero at the other powers of z = ω².
///
/// By partial fractions, ℓₖ·ℓₘ = (xⁿ − 1)/n · (u·ℓₖ − (1 + u)·ℓₘ), with u = 1/(zᵏ⁻ᵐ − 1). So each
/// term changes two values of one polynomial, the last factor, and one shift serves them all.
pub(super) struct BasisProducts<'a, F: NttField> {
    sum: &'a mut ProductSum<F>,
    /// u for each distance k − m.
    fractions: SecretVec<F>,
    /// The last factor of what has been subtracted, at the powers of z.
    factor: SecretVec<F>,
}

impl<'a, F: NttField> BasisProducts<'a, F> {
    pub(super) fn new(sum: &'a mut ProductSum<F>) -> Self {
        // Σ i·xⁱ/n is 1/(x − 1) at each n-th root of unity but one, so nothing needs inverting.
        let mut fractions = SecretVec::zeros(sum.size());
        for i in 1..sum.size() {
            fractions[i] = fractions[i - 1] + sum.inverse_of_size();
        }
        reverse_bits_of_indices(&mut fractions);
        transform(&mut fractions, &sum.roots);
        Self { factor: SecretVec::zeros(sum.size()), sum, fractions }
    }

    /// Subtracts `times`·ℓₖ·ℓₘ, where k > m.
    pub(super) fn subtract(&mut self, k: usize, m: usize, times: F) {
        let part = times * self.fractions[k - m];
        self.factor[k] = self.factor[k] + part;
        self.factor[m] = self.factor[m] - (times + part);
    }

    /// Adds `square`·ℓ₀², and puts all the terms into the sum.
    pub(super) fn finish(mut self, square: F) {
        // The ℓₖ add up to one, so ℓ₀² is ℓ₀ less each other ℓₖ·ℓ₀.
        for k in 1..self.sum.size() {
            self.subtract(k, 0, square);
        }
        // xⁿ − 1 is zero at the powers of z, and −2 halfway between them.
        let (sum, factor) = (self.sum, &mut self.factor[..]);
        let scale = sum.inverse_of_size() + sum.inverse_of_size();
        for value in factor.iter_mut() {
            *value = *value * scale;
        }
        factor[0] = factor[0] + square;
        sum.shift_by_half_a_step(factor);
        sum.values[0] = sum.values[0] + square;
        for (i, &value) in factor.iter().enumerate() {
            sum.values[2 * i + 1] = sum.values[2 * i + 1] + value;
        }
    }
}

/// `length` elements from `first` on, each `ratio` times the one before.
pub(super) fn powers<F: NttField>(mut first: F, ratio: F, length: usize) -> SecretVec<F> {
    let mut powers = SecretVec::zeros(length);
    for power in powers.iter_mut() {
        (*power, first) = (first, first * ratio);
    }
    powers
}

/// From coefficients in bit-reversed order to values (Cooley and Tukey). `roots` are those of
/// unity, of any order from the length on.
fn transform<F: NttField>(data: &mut [F], roots: &[F]) {
    for level in 0..data.len().ilog2() {
        butterflies(data, roots, level, false);
    }
}

/// From values to coefficients in bit-reversed order, times their number (Gentleman and Sande).
fn inverse_transform<F: NttField>(data: &mut [F], roots: &[F]) {
    for level in (0..data.len().ilog2()).rev() {
        butterflies(data, roots, level, true);
    }
}

/// Combines the pairs that lie `2^level` apart. The first of each block needs no product.
fn butterflies<F: NttField>(data: &mut [F], roots: &[F], level: u32, is_inverse: bool) {
    let (half, stride) = (1 << level, roots.len() >> (level + 1));
    for block in data.chunks_exact_mut(2 * half) {
        let (low, high) = block.split_at_mut(half);
        for i in 0..half {
            if i > 0 && !is_inverse {
                high[i] = high[i] * roots[i * stride];
            }
            (low[i], high[i]) = (low[i] + high[i], low[i] - high[i]);
            if i > 0 && is_inverse {
                high[i] = high[i] * roots[roots.len() - i * stride];
            }
        }
    }
}

/// Puts each element at its index with the bits reversed. There are two at least, and a power of two.
fn reverse_bits_of_indices<F: NttField>(data: &mut [F]) {
    for i in 0..data.len() {
        let reversed = i.reverse_bits() >> (usize::BITS - data.len().ilog2());
        if i < reversed {
            (data[i], data[reversed]) = (data[reversed], data[i]);
        }
    }
}
