//! The types of VDAF that a draft lists, and the parameters that each takes.

use core::ops::RangeInclusive;

use crate::vdaf::Kind;

/// A VDAF and its parameters.
#[derive(Debug)]
pub struct VdafType(pub Kind, pub &'static [Parameter]);

/// A number that a VDAF takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// The number of elements or buckets.
    Length,
    /// The width of a summand.
    Bits,
    /// The largest summand.
    Max,
    /// How many bits one call of the gadget checks.
    ChunkLength,
    /// The most elements that may be true.
    MaxWeight,
    /// The number of proofs.
    Proofs,
    /// The length of Poplar1's strings.
    StringBits,
    /// Not one number but any count of them, so it stands alone.
    Buckets,
}

impl VdafType {
    /// The name that callers give.
    pub fn name(&self) -> &'static str {
        match self.0 {
            Kind::Count => "count",
            Kind::Sum => "sum",
            Kind::SumVec => "sumVec",
            Kind::Histogram => "histogram",
            Kind::MultihotCountVec => "multihotCountVec",
            Kind::L1BoundSum => "l1BoundSum",
            Kind::SumVecMultiproof => "sumVecField64MultiproofHmacSha256Aes128",
            Kind::Poplar1 => "poplar1",
        }
    }
}

impl Parameter {
    /// The name that callers give.
    pub fn name(self) -> &'static str {
        match self {
            Self::Length => "length",
            Self::Bits | Self::StringBits => "bits",
            Self::Max => "max",
            Self::ChunkLength => "chunkLength",
            Self::MaxWeight => "maxWeight",
            Self::Proofs => "proofs",
            Self::Buckets => "buckets",
        }
    }

    /// The values that it may have.
    pub fn range(self) -> RangeInclusive<u64> {
        let widest = u64::MAX >> (64 - 8 * self.width());
        match self {
            // The largest summand must stay below the prime of `Field128`.
            Self::Bits => 1..=127,
            // One proof in `Field64` could be forged.
            Self::Proofs => 2..=widest,
            Self::Buckets => 0..=widest,
            _ => 1..=widest,
        }
    }

    /// Its bytes in a task configuration.
    pub(super) fn width(self) -> usize {
        match self {
            Self::Bits | Self::Proofs => 1,
            Self::StringBits => 2,
            Self::Length | Self::ChunkLength => 4,
            Self::Max | Self::MaxWeight | Self::Buckets => 8,
        }
    }
}
