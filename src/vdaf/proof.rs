//! The prover of the fully linear proof system (section 7.3.3.1).

use super::circuit::Gadget;
use super::draft::ProofRules;
use super::field::{NttField, zeros};
use super::measurement::Encoded;
use super::polynomial::ProductSum;
use crate::prelude::*;

/// Appends the gadget polynomial, which in a proof follows the wire seeds.
///
/// A wire holds its seed, its input to each call, and zeros up to a power of two. Wires are built
/// two at a time, so that memory grows with the number of calls and not with the measurement.
pub(super) fn prove<F: NttField>(
    rules: ProofRules,
    gadget: Gadget,
    measurement: &Encoded,
    wire_seeds: &[F],
    joint_rand: &[F],
    proof: &mut Vec<u8>,
) {
    let chunk_length = gadget.bits_per_call().as_usize();
    let calls = measurement.len().div_ceil(chunk_length);
    let size = (calls + 1).next_power_of_two();
    let mut sum = ProductSum::new(size);
    let (mut left, mut right) = (zeros(size), zeros(size));
    let element = |index| F::ONE.times_bit(measurement.bit(index));

    match gadget {
        Gadget::Mul => {
            fill_wire(&mut left, wire_seeds[0], calls, element);
            fill_wire(&mut right, wire_seeds[1], calls, element);
            sum.add(&mut left, &mut right);
        }
        Gadget::Range2 => {
            fill_wire(&mut left, wire_seeds[0], calls, element);
            for (right, &left) in right.iter_mut().zip(left.iter()) {
                *right = left - F::ONE;
            }
            sum.add(&mut left, &mut right);
        }
        Gadget::ParallelSum { .. } => {
            let mut weights = weights(rules, joint_rand, chunk_length, calls);
            // A column takes every `chunk_length`-th bit.
            for (column, seeds) in wire_seeds.chunks_exact(2).enumerate() {
                let index = |call| call * chunk_length + column;
                fill_wire(&mut left, seeds[0], calls, |call| {
                    weights[call].advance().times_bit(measurement.bit(index(call)))
                });
                fill_wire(&mut right, seeds[1], calls, |call| element(index(call)) - F::ONE);
                sum.add(&mut left, &mut right);
            }
        }
    }

    if rules.lagrange_basis { sum.append_values(proof) } else { sum.append_coefficients(proof) }
}

/// The public weights of one call's bits, which are a geometric sequence.
struct Weights<F> {
    last: F,
    ratio: F,
}

impl<F: NttField> Weights<F> {
    fn advance(&mut self) -> F {
        self.last = self.last * self.ratio;
        self.last
    }
}

/// Each call starts anew with r¹, r², … of its own r, or else the powers of one r run through all.
fn weights<F: NttField>(
    rules: ProofRules,
    joint_rand: &[F],
    chunk_length: usize,
    calls: usize,
) -> Vec<Weights<F>> {
    if rules.randomness_per_call {
        return joint_rand.iter().map(|&ratio| Weights { last: F::ONE, ratio }).collect();
    }
    let ratio = joint_rand[0];
    let stride = (1..chunk_length).fold(ratio, |power, _| power * ratio);
    let starts = core::iter::successors(Some(F::ONE), |&start| Some(start * stride));
    starts.take(calls).map(|last| Weights { last, ratio }).collect()
}

fn fill_wire<F: NttField>(
    wire: &mut [F],
    seed: F,
    calls: usize,
    mut input: impl FnMut(usize) -> F,
) {
    wire[0] = seed;
    let (inputs, padding) = wire[1..].split_at_mut(calls);
    for (call, value) in inputs.iter_mut().enumerate() {
        *value = input(call);
    }
    padding.fill(F::ZERO);
}
