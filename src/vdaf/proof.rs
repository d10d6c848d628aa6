//! The prover of the fully linear proof system (section 7.3.3.1).

use super::circuit::Gadget;
use super::draft::ProofRules;
use super::field::NttField;
use super::measurement::Encoded;
use super::pairs;
use super::polynomial::ProductSum;
use super::weights::Weights;
use crate::prelude::*;
use crate::secret::SecretVec;

/// Appends the gadget polynomial, which in a proof follows the wire seeds.
///
/// A wire holds its seed, its input to each call, and zeros up to a power of two. Only a few are
/// held at a time, so that memory grows with the number of calls and not with the measurement.
pub(super) fn prove<F: NttField>(
    rules: ProofRules,
    gadget: Gadget,
    measurement: &Encoded,
    wire_seeds: &[F],
    joint_rand: &[F],
    proof: &mut Vec<u8>,
) {
    let columns = gadget.bits_per_call().as_usize();
    let calls = measurement.len().div_ceil(columns);
    let mut sum = ProductSum::new((calls + 1).next_power_of_two());

    if let Gadget::ParallelSum { .. } = gadget {
        assert!(F::HAS_VECTORS, "this build has no VDAF with that gadget and field");
        let (seeds, _) = wire_seeds.as_chunks();
        let weights = &mut Weights::new(rules, joint_rand, columns, calls);
        if pairs::are_faster(calls, columns, sum.size()) {
            pairs::add_columns(&mut sum, measurement, seeds, weights);
        } else {
            add_columns(&mut sum, measurement, seeds, weights);
        }
    } else {
        add_bits(&mut sum, gadget, measurement, wire_seeds);
    }

    if rules.lagrange_basis { sum.append_values(proof) } else { sum.append_coefficients(proof) }
}

/// Adds the one product of a gadget that takes a single bit in each call.
fn add_bits<F: NttField>(sum: &mut ProductSum<F>, gadget: Gadget, bits: &Encoded, seeds: &[F]) {
    let (mut left, mut right) = (SecretVec::zeros(sum.size()), SecretVec::zeros(sum.size()));
    let (left, right) = (&mut left[..], &mut right[..]);
    for i in 0..left.len() {
        left[i] = if i == 0 { seeds[0] } else { F::ONE.times_bit(bits.bit(i - 1)) };
        right[i] = match gadget {
            Gadget::Mul if i == 0 => seeds[1],
            Gadget::Mul => left[i],
            _ => less_one(left[i]),
        };
    }
    sum.add(left, right);
}

/// Adds the product of each column's wires. A column takes one bit of each call.
fn add_columns<F: NttField>(
    sum: &mut ProductSum<F>,
    measurement: &Encoded,
    seeds: &[[F; 2]],
    weights: &mut Weights<F>,
) {
    for (column, &[left_seed, right_seed]) in seeds.iter().enumerate() {
        let (mut left, mut right) = (SecretVec::zeros(sum.size()), SecretVec::zeros(sum.size()));
        let (left, right) = (&mut left[..], &mut right[..]);
        (left[0], right[0]) = (left_seed, right_seed);
        for call in 0..weights.calls() {
            let bit = measurement.bit(call * seeds.len() + column);
            left[call + 1] = weights.advance(call).times_bit(bit);
            right[call + 1] = less_one(F::ONE.times_bit(bit));
        }
        sum.add(left, right);
    }
}

/// Subtracting a one that the compiler can see would become a `select` on whether `secret` is zero.
fn less_one<F: NttField>(secret: F) -> F {
    secret - core::hint::black_box(F::ONE)
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::vdaf::Draft;
    use crate::vdaf::field::{Field64, Field128};

    fn both_ways_agree<F: NttField>(length: usize, columns: usize, bit: fn(u32) -> bool) {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let bits: Vec<u8> = (0..length).map(|_| bit(rng.next_u32()).into()).collect();
        let measurement = Encoded::from_bits(bits.into());
        let mut random = || F::from_limbs([rng.next_u64() >> 1, 0, 0]) * F::GENERATOR;
        let calls = length.div_ceil(columns);
        let size = (calls + 1).next_power_of_two();
        let seeds: Vec<_> = (0..columns).map(|_| [random(), random()]).collect();
        let joint_rand: Vec<_> = (0..calls).map(|_| random()).collect();

        let [by_pairs, by_transforms] = [true, false].map(|by_pairs| {
            let weights = &mut Weights::new(Draft::VDAF_18.proof, &joint_rand, columns, calls);
            let (mut sum, mut values) = (ProductSum::new(size), Vec::new());
            if by_pairs {
                pairs::add_columns(&mut sum, &measurement, &seeds, weights);
            } else {
                add_columns(&mut sum, &measurement, &seeds, weights);
            }
            sum.append_values(&mut values);
            values
        });
        assert_eq!(by_pairs, by_transforms, "{length} bits in {columns} columns");
    }

    #[test]
    fn pairs_give_what_transforms_give() {
        // One call, a short last call, every point taken, and more columns than one strip has.
        let shapes =
            [(1, 1), (3, 7), (10, 3), (21, 3), (24, 3), (384, 128), (600, 129), (999, 300)];
        for (length, columns) in shapes {
            for bit in [|_| false, |_| true, |random| random % 2 == 0] {
                both_ways_agree::<Field64>(length, columns, bit);
                both_ways_agree::<Field128>(length, columns, bit);
            }
        }
    }

    #[test]
    fn pairs_serve_only_while_they_are_few() {
        assert!(pairs::are_faster(32, 32, 64) && pairs::are_faster(90, 89, 128));
        assert!(!pairs::are_faster(1000, 1, 1024) && !pairs::are_faster(1024, 8000, 2048));
        assert!(!pairs::are_faster(1 << 21, 1, 1 << 22));
    }
}
