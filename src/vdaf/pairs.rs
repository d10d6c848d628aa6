//! `ParallelSum`'s polynomial from pairs of calls, which for most shapes is faster than transforms.
//!
//! Let ℓₖ be the polynomial that is one at the k-th of the n-th roots of unity, and zero at the
//! others. A wire is the sum of its values times those, so the gadget is a sum of products ℓₖ·ℓₘ.
//! In call k, a column's left wire holds a weight times a bit, and its right wire that bit less one.
//! So a call times itself gives nothing, and two calls give minus the weight of whichever has its
//! bit set, in each column where their bits differ. That takes additions alone.

use super::field::{Gated, NttField};
use super::measurement::Encoded;
use super::polynomial::{BasisProducts, ProductSum};
use super::weights::Weights;
use crate::secret::SecretVec;

/// The columns that are held at one time, which bounds the memory.
const STRIP: usize = 128;
const _: () = assert!(STRIP <= Gated::MAX_TERMS);

/// The columns that the innermost loop takes in one step. Those past the last are zeros.
const BLOCK: usize = 4;
type Block = [Gated; BLOCK];

/// Whether pairs cost less than transforms of `size` points. The unit is one column of one pair.
pub(super) fn are_faster(calls: usize, columns: usize, size: usize) -> bool {
    const PAIR_OVERHEAD: u64 = 32;
    const TRANSFORM_STEP: u64 = 20;
    let (calls, columns, steps) = (calls as u64, columns as u64, size * size.ilog2() as usize);
    calls * calls / 2 * (columns + PAIR_OVERHEAD) < columns * steps as u64 * TRANSFORM_STEP
}

/// Adds the product of each column's wires, which have two `seeds`.
pub(super) fn add_columns<F: NttField>(
    sum: &mut ProductSum<F>,
    measurement: &Encoded,
    seeds: &[[F; 2]],
    weights: &mut Weights<F>,
) {
    let columns = seeds.len();
    let mut products = BasisProducts::new(sum);
    for strip in 0..columns.div_ceil(STRIP) {
        let (first, end) = (strip * STRIP, columns.min((strip + 1) * STRIP));
        let blocks = (end - first).div_ceil(BLOCK);
        let mut table = SecretVec::<Block>::zeros(weights.calls() * blocks);
        for call in 0..weights.calls() {
            let (earlier, row) = table[..(call + 1) * blocks].split_at_mut(call * blocks);
            let mut with_seeds = F::ZERO;
            for (column, &[left_seed, right_seed]) in seeds[first..end].iter().enumerate() {
                let bit = measurement.bit(call * columns + first + column);
                let weight = weights.advance(call);
                row.as_flattened_mut()[column] = Gated::new(weight, bit);
                let product = F::ZERO - weight * right_seed;
                with_seeds = with_seeds + F::conditional_select(&left_seed, &product, bit);
            }
            // The seeds are at point 0, and the calls follow.
            products.subtract(call + 1, 0, with_seeds);
            for other in 0..call {
                let sums = differing(row, &earlier[other * blocks..(other + 1) * blocks]);
                products.subtract(call + 1, other + 1, F::from_limbs(sums));
            }
        }
    }
    products.finish(seeds.iter().fold(F::ZERO, |sum, &[left, right]| sum + left * right));
}

/// Where most of the time goes. On its own, its sums stay in registers.
#[inline(never)]
fn differing(row: &[Block], other: &[Block]) -> [u64; 3] {
    let (mut sums, mut index, other) = ([0; 3], 0, &other[..row.len()]);
    while index < row.len() {
        let (ours, theirs) = (&row[index], &other[index]);
        sums = ours[0].add_if_bits_differ(&theirs[0], sums);
        sums = ours[1].add_if_bits_differ(&theirs[1], sums);
        sums = ours[2].add_if_bits_differ(&theirs[2], sums);
        sums = ours[3].add_if_bits_differ(&theirs[3], sums);
        index += 1;
    }
    sums
}
