//! What differs between the VDAF drafts.

use super::Circuit;

/// One revision of draft-irtf-cfrg-vdaf.
#[derive(Debug, PartialEq, Eq)]
pub struct Draft {
    /// The first byte of every domain separation tag.
    pub version: u8,
    /// The algorithm ID of `Prio3Count`.
    count: u32,
    /// The algorithm ID of `Prio3Sum`.
    sum: u32,
    /// The algorithm ID of `Prio3SumVec`.
    sum_vec: u32,
    /// The algorithm ID of `Prio3Histogram`.
    histogram: u32,
    /// The algorithm ID of `Poplar1`.
    pub poplar1: u32,
}

impl Draft {
    /// draft-irtf-cfrg-vdaf-08.
    pub const VDAF_08: Self =
        Self { version: 8, count: 0, sum: 1, sum_vec: 2, histogram: 3, poplar1: 0x1000 };

    /// The algorithm ID of Prio3 over `circuit`.
    pub fn prio3_id(&self, circuit: Circuit) -> u32 {
        match circuit {
            Circuit::Count => self.count,
            Circuit::Sum { .. } => self.sum,
            Circuit::SumVec { .. } => self.sum_vec,
            Circuit::Histogram { .. } => self.histogram,
        }
    }
}
