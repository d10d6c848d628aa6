//! VDAF-08, with `prio` 0.16.

#[allow(clippy::duplicate_mod, reason = "compiled for each release")]
#[path = "vdaf_07_08.rs"]
mod shared;

use prio_08 as prio;
use prio_08::field::Field64;
use prio_08::flp::gadgets::{Mul, ParallelSum};
use prio_08::flp::types::SumVec;
use prio_08::vdaf::poplar1::Poplar1;
use prio_08::vdaf::prio3::Prio3;
use prio_08::vdaf::xof::{XofHmacSha256Aes128, XofTurboShake128};
use veilkit::Result;

pub use self::shared::start;
use super::{Setup, Tally, refused};

fn poplar1(bits: usize) -> Poplar1<XofTurboShake128, 16> {
    Poplar1::new(bits)
}

fn multiproof(setup: &Setup<'_>) -> Result<Box<dyn Tally>> {
    type Circuit = SumVec<Field64, ParallelSum<Field64, Mul<Field64>>>;
    let vdaf = &setup.task.vdaf;
    let circuit = Circuit::new(vdaf.bits()?.into(), vdaf.length()?, vdaf.chunk_length()?);
    let new = Prio3::<_, XofHmacSha256Aes128, 32>::new;
    shared::run(setup, new(2, vdaf.proofs, 0xffff_1003, circuit.map_err(refused)?), ())
}
