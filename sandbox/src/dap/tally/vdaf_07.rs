//! VDAF-07, with `prio` 0.15.

#[path = "vdaf_07_08.rs"]
mod shared;

use prio_07 as prio;
use prio_07::vdaf::poplar1::Poplar1;
use prio_07::vdaf::xof::XofShake128;
use veilkit::Result;

pub use self::shared::start;
use super::{Setup, Tally};
use crate::dap::vdaf::lacking;

fn poplar1(bits: usize) -> Poplar1<XofShake128, 16> {
    Poplar1::new(bits)
}

fn multiproof(setup: &Setup<'_>) -> Result<Box<dyn Tally>> {
    Err(lacking(setup.task.draft))
}
