//! The validity circuits of section 7.4, as a prover sees them.
//!
//! Each encodes its measurement as bits and has one gadget, which checks that they are bits. The
//! prover needs only what goes into that gadget, so the rest of each circuit is absent.

use crate::bounded::{Bounded, Positive32};

/// The width of a summand. The largest must stay below the modulus of `Field128`.
pub type Bits = Bounded<1, 127>;

/// What a valid measurement is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Circuit {
    /// Zero or one.
    Count,
    /// An integer.
    Sum {
        /// Its width.
        bits: Bits,
    },
    /// A vector of integers.
    SumVec {
        /// How many there are.
        length: Positive32,
        /// The width of each.
        bits: Bits,
        /// How many bits one call of the gadget checks.
        chunk_length: Positive32,
    },
    /// The index of a bucket.
    Histogram {
        /// How many buckets there are.
        length: Positive32,
        /// How many buckets one call of the gadget checks.
        chunk_length: Positive32,
    },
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
    /// `MEAS_LEN`.
    pub(super) fn measurement_len(self) -> u64 {
        match self {
            Self::Count => 1,
            Self::Sum { bits } => bits.get(),
            Self::SumVec { length, bits, .. } => length.get() * bits.get(),
            Self::Histogram { length, .. } => length.get(),
        }
    }

    /// `JOINT_RAND_LEN`.
    pub(super) fn joint_rand_len(self) -> usize {
        match self {
            Self::Count => 0,
            Self::Sum { .. } | Self::SumVec { .. } => 1,
            Self::Histogram { .. } => 2,
        }
    }

    pub(super) fn gadget(self) -> Gadget {
        match self {
            Self::Count => Gadget::Mul,
            Self::Sum { .. } => Gadget::Range2,
            Self::SumVec { chunk_length, .. } | Self::Histogram { chunk_length, .. } => {
                Gadget::ParallelSum { chunk_length }
            }
        }
    }

    /// `PROOF_LEN` (section 7.3.2): a seed for each wire, and a polynomial of degree 2 in them.
    pub(super) fn proof_len(self) -> u64 {
        let gadget = self.gadget();
        let calls = self.measurement_len().div_ceil(gadget.bits_per_call().get());
        gadget.arity() + 2 * (calls + 1).next_power_of_two() - 1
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
