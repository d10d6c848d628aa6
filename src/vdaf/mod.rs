//! The client's half of Verifiable Distributed Aggregation Functions (draft-irtf-cfrg-vdaf): it
//! splits a measurement into shares that prove their own validity. Sections are those of VDAF-08.

mod circuit;
mod draft;
pub mod field;
mod measurement;
mod polynomial;
mod prio3;
mod proof;
mod xof;

use rand_core::CryptoRng;
use zeroize::Zeroizing;

pub use self::circuit::{Bits, Circuit};
pub use self::draft::Draft;
use self::field::{Field64, Field128};
pub use self::measurement::{Encoded, Measurement};
pub use self::prio3::{Instance, Prio3};
use crate::Result;

/// What binds the shares to one report.
pub type Nonce = [u8; 16];

/// A measurement after sharding, encoded for the wire.
pub struct Shares {
    /// What every aggregator sees.
    pub public: Vec<u8>,
    /// One share for each aggregator, the Leader's first.
    pub inputs: Vec<Zeroizing<Vec<u8>>>,
}

/// One of a draft's own VDAFs, for two aggregators.
pub struct Vdaf {
    circuit: Circuit,
    sharder: Sharder,
}

enum Sharder {
    Field64(Prio3<Field64>),
    Field128(Prio3<Field128>),
}

impl Vdaf {
    /// Prio3 over `circuit`, as `draft` defines it.
    pub fn prio3(draft: &'static Draft, circuit: Circuit) -> Result<Self> {
        let instance = Instance::standard(draft, circuit);
        let sharder = match circuit {
            Circuit::Count => Sharder::Field64(Prio3::new(instance)?),
            _ => Sharder::Field128(Prio3::new(instance)?),
        };
        Ok(Self { circuit, sharder })
    }

    /// Checks a measurement and copies it into the form that [`Self::shard`] takes.
    pub fn encode(&self, measurement: &(impl Measurement + ?Sized)) -> Result<Encoded> {
        Encoded::new(self.circuit, measurement)
    }

    /// Splits a measurement that [`Self::encode`] gave.
    pub fn shard(&self, measurement: &Encoded, nonce: &Nonce, rng: &mut impl CryptoRng) -> Shares {
        match &self.sharder {
            Sharder::Field64(prio3) => prio3.shard(measurement, nonce, rng),
            Sharder::Field128(prio3) => prio3.shard(measurement, nonce, rng),
        }
    }
}
