//! The prover of the fully linear proof system (section 7.3.3.1).

use super::circuit::Gadget;
use super::field::{Field, zeros};
use super::measurement::Encoded;
use super::polynomial::ProductSum;

/// Appends one proof: the wire seeds, then the coefficients of the gadget polynomial.
///
/// A wire holds its seed, its input to each call, and zeros up to a power of two. Wires are built
/// two at a time, so that memory grows with the number of calls and not with the measurement.
pub(super) fn prove<F: Field>(
    gadget: Gadget,
    measurement: &Encoded,
    wire_seeds: &[F],
    joint_rand: &[F],
    proof: &mut Vec<F>,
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
            // Bit i is weighted by rⁱ⁺¹, and a column takes every `chunk_length`-th bit.
            let r = joint_rand[0];
            let stride = (1..chunk_length).fold(r, |power, _| power * r);
            let mut first_weight = r;
            for (column, seeds) in wire_seeds.chunks_exact(2).enumerate() {
                let index = |call| call * chunk_length + column;
                let mut weight = first_weight;
                fill_wire(&mut left, seeds[0], calls, |call| {
                    let input = weight.times_bit(measurement.bit(index(call)));
                    weight = weight * stride;
                    input
                });
                fill_wire(&mut right, seeds[1], calls, |call| element(index(call)) - F::ONE);
                sum.add(&mut left, &mut right);
                first_weight = first_weight * r;
            }
        }
    }

    proof.extend_from_slice(wire_seeds);
    sum.append_coefficients(proof);
}

fn fill_wire<F: Field>(wire: &mut [F], seed: F, calls: usize, mut input: impl FnMut(usize) -> F) {
    wire[0] = seed;
    let (inputs, padding) = wire[1..].split_at_mut(calls);
    for (call, value) in inputs.iter_mut().enumerate() {
        *value = input(call);
    }
    padding.fill(F::ZERO);
}
