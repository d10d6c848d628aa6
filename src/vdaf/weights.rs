//! What the range check multiplies each bit by, from the joint randomness.

use super::draft::ProofRules;
use super::field::NttField;
use super::polynomial::powers;
use crate::secret::SecretVec;

/// The weights of each call's bits, which are a geometric sequence.
pub(super) struct Weights<'a, F: NttField> {
    /// For each call, that of the latest column.
    latest: SecretVec<F>,
    /// One for each call, or else one for all.
    ratios: &'a [F],
}

impl<'a, F: NttField> Weights<'a, F> {
    /// Each call starts anew with r¹, r², … of its own r, or else the powers of one r run through all.
    pub(super) fn new(
        rules: ProofRules,
        joint_rand: &'a [F],
        columns: usize,
        calls: usize,
    ) -> Self {
        let (ratios, stride) = if rules.randomness_per_call {
            (joint_rand, F::ONE)
        } else {
            (&joint_rand[..1], (0..columns).fold(F::ONE, |power, _| power * joint_rand[0]))
        };
        Self { latest: powers(F::ONE, stride, calls), ratios }
    }

    pub(super) fn calls(&self) -> usize {
        self.latest.len()
    }

    /// The weight of the call's next column.
    pub(super) fn advance(&mut self, call: usize) -> F {
        let weight = &mut self.latest[call];
        *weight = *weight * *self.ratios.get(call).unwrap_or(&self.ratios[0]);
        *weight
    }
}
