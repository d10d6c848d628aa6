//! The validity circuits of section 7.4, as a prover sees them.
//!
//! Each encodes its measurement as bits and has one gadget, which checks that they are bits. The
//! prover needs only what goes into that gadget, so the rest of each circuit is absent.

use super::draft::ProofRules;
use super::{Kind, Range};
use crate::bounded::Positive32;
use crate::prelude::*;

/// What a valid measurement is. A `chunk_length` is how many bits one call of the gadget checks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are the drafts' parameters")]
pub enum Circuit {
    /// Zero or one.
    Count,
    /// An integer.
    Sum { range: Range },
    /// A vector of integers.
    SumVec { length: Positive32, range: Range, chunk_length: Positive32 },
    /// The index of a bucket.
    Histogram { length: Positive32, chunk_length: Positive32 },
    /// VDAF-01's histogram: an integer, in the first bucket whose boundary it does not exceed, or
    /// else in one more. The boundaries increase.
    Buckets { boundaries: Vec<u64> },
    /// A vector of booleans, with a limit on how many are true.
    MultihotCountVec { length: Positive32, weight: Range, chunk_length: Positive32 },
    /// A vector of integers whose sum is in their range too.
    L1BoundSum { length: Positive32, range: Range, chunk_length: Positive32 },
}

/// A gadget, with the way that the bits are wired to it.
#[derive(Clone, Copy)]
pub(super) enum Gadget {
    /// `Mul(x, x)` for each bit.
    Mul,
    /// `Range2(x) = x·(x − 1)` for each bit.
    Range2,
    /// `Σ Mul(rⁱ·xᵢ, xᵢ − 1)` over each chunk of bits.
    ParallelSum { chunk_length: Positive32 },
}

impl Circuit {
    /// The name of Prio3 over this circuit.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Count => Kind::Count,
            Self::Sum { .. } => Kind::Sum,
            Self::SumVec { .. } => Kind::SumVec,
            Self::Histogram { .. } | Self::Buckets { .. } => Kind::Histogram,
            Self::MultihotCountVec { .. } => Kind::MultihotCountVec,
            Self::L1BoundSum { .. } => Kind::L1BoundSum,
        }
    }

    /// `MEAS_LEN`.
    pub(super) fn measurement_len(&self) -> u64 {
        let bits = |range: &Range| u64::from(range.bits());
        match self {
            Self::Count => 1,
            Self::Sum { range } => bits(range),
            Self::SumVec { length, range, .. } => length.get() * bits(range),
            Self::Histogram { length, .. } => length.get(),
            Self::Buckets { boundaries } => boundaries.len() as u64 + 1,
            Self::MultihotCountVec { length, weight, .. } => length.get() + bits(weight),
            Self::L1BoundSum { length, range, .. } => (length.get() + 1) * bits(range),
        }
    }

    /// The largest integer that has to be a field element.
    pub(super) fn largest_value(&self) -> u128 {
        match self {
            Self::Count | Self::Histogram { .. } | Self::Buckets { .. } => 1,
            Self::Sum { range }
            | Self::SumVec { range, .. }
            | Self::MultihotCountVec { weight: range, .. }
            | Self::L1BoundSum { range, .. } => range.max(),
        }
    }

    /// `JOINT_RAND_LEN`.
    pub(super) fn joint_rand_len(&self, rules: ProofRules) -> u64 {
        match self {
            Self::Count => 0,
            Self::Sum { .. } => rules.randomized_sum.into(),
            _ if rules.randomness_per_call => self.gadget_calls(),
            Self::Histogram { .. } | Self::Buckets { .. } => 2,
            _ => 1,
        }
    }

    pub(super) fn gadget(&self) -> Gadget {
        match *self {
            Self::Count => Gadget::Mul,
            Self::Sum { .. } | Self::Buckets { .. } => Gadget::Range2,
            Self::SumVec { chunk_length, .. }
            | Self::Histogram { chunk_length, .. }
            | Self::MultihotCountVec { chunk_length, .. }
            | Self::L1BoundSum { chunk_length, .. } => Gadget::ParallelSum { chunk_length },
        }
    }

    /// `PROOF_LEN` (section 7.3.2): a seed for each wire, and a polynomial of degree 2 in them.
    pub(super) fn proof_len(&self) -> u64 {
        self.gadget().arity() + 2 * (self.gadget_calls() + 1).next_power_of_two() - 1
    }

    fn gadget_calls(&self) -> u64 {
        self.measurement_len().div_ceil(self.gadget().bits_per_call().get())
    }
}

impl Gadget {
    pub(super) fn arity(self) -> u64 {
        match self {
            Self::Mul => 2,
            Self::Range2 => 1,
            Self::ParallelSum { chunk_length } => 2 * chunk_length.get(),
        }
    }

    pub(super) fn bits_per_call(self) -> Positive32 {
        match self {
            Self::Mul | Self::Range2 => Positive32::MIN,
            Self::ParallelSum { chunk_length } => chunk_length,
        }
    }
}
