//! The client's half of Verifiable Distributed Aggregation Functions (draft-irtf-cfrg-vdaf): it
//! splits a measurement into shares that prove their own validity. Sections are those of VDAF-08.

mod circuit;
mod draft;
pub mod field;
mod measurement;
mod pairs;
mod polynomial;
mod poplar1;
mod prio3;
mod proof;
mod range;
mod weights;
mod xof;

use rand_core::CryptoRng;

pub use self::circuit::Circuit;
pub use self::draft::Draft;
use self::field::{Field64, Field128};
pub use self::measurement::{Encoded, Measurement};
pub use self::poplar1::Poplar1;
pub use self::prio3::{Instance, Prio3};
pub use self::range::Range;
pub use self::xof::XofKind;
use crate::Result;
use crate::bounded::{Positive8, Positive16};
use crate::prelude::*;
use crate::secret::SecretVec;

/// A VDAF without its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `Prio3Count`.
    Count,
    /// `Prio3Sum`.
    Sum,
    /// `Prio3SumVec`.
    SumVec,
    /// `Prio3Histogram`.
    Histogram,
    /// `Prio3MultihotCountVec`.
    MultihotCountVec,
    /// `Prio3L1BoundSum`.
    L1BoundSum,
    /// `Prio3SumVecField64MultiproofHmacSha256Aes128`.
    SumVecMultiproof,
    /// `Poplar1`.
    Poplar1,
}

/// What ties the shares to one report.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    /// Unique to the report.
    pub nonce: &'a [u8; 16],
    /// The application's `ctx`: a short string, and empty before VDAF-18.
    pub context: &'a [u8],
}

/// A measurement after sharding, encoded for the wire.
pub struct Shares {
    /// What every aggregator sees.
    pub public: Vec<u8>,
    /// One share for each aggregator, the Leader's first.
    pub inputs: Vec<SecretVec>,
}

/// One of a draft's VDAFs.
pub struct Vdaf(Sharder);

enum Sharder {
    Prio3(Prio3),
    Poplar1(Poplar1),
}

impl Vdaf {
    /// Prio3 over `circuit`, as `draft` defines it.
    pub fn prio3(draft: &'static Draft, circuit: Circuit) -> Result<Self> {
        Self::from_instance(Instance::standard(draft, draft.id_of(circuit.kind())?, circuit))
    }

    /// Prio3 in the smallest field in which one proof is sound.
    pub fn from_instance(instance: Instance) -> Result<Self> {
        let over = if instance.has_joint_rand() {
            Prio3::over::<Field128>
        } else {
            Prio3::over::<Field64>
        };
        over(instance).map(Sharder::Prio3).map(Self)
    }

    /// [`Kind::SumVecMultiproof`], in which several proofs make up for the smaller field.
    pub fn multiproof(draft: &'static Draft, circuit: Circuit, proofs: Positive8) -> Result<Self> {
        let [proofs] = proofs.to_be_bytes();
        let standard = Instance::standard(draft, draft.id_of(Kind::SumVecMultiproof)?, circuit);
        let instance = Instance { xof: XofKind::HmacSha256Aes128, proofs, ..standard };
        Prio3::over::<Field64>(instance).map(Sharder::Prio3).map(Self)
    }

    /// Poplar1 for strings of `bits` bits.
    pub fn poplar1(draft: &'static Draft, bits: Positive16) -> Result<Self> {
        Ok(Self(Sharder::Poplar1(Poplar1 { draft, id: draft.id_of(Kind::Poplar1)?, bits })))
    }

    /// Checks a measurement and copies it into the form that [`Self::shard`] takes.
    pub fn encode(&self, measurement: &impl Measurement) -> Result<Encoded> {
        match &self.0 {
            Sharder::Prio3(prio3) => prio3.encode(measurement),
            Sharder::Poplar1(poplar1) => poplar1.encode(measurement),
        }
    }

    /// Splits a measurement that [`Self::encode`] gave. `None` if that needs the feature `aes-vdafs`.
    pub fn shard(
        &self,
        measurement: &Encoded,
        binding: Binding<'_>,
        rng: &mut impl CryptoRng,
    ) -> Option<Shares> {
        match &self.0 {
            Sharder::Prio3(prio3) => prio3.shard(measurement, binding, rng),
            #[cfg(feature = "aes-vdafs")]
            Sharder::Poplar1(poplar1) => Some(poplar1.shard(measurement, binding, rng)),
            #[cfg(not(feature = "aes-vdafs"))]
            Sharder::Poplar1(_) => None,
        }
    }
}
