//! Prio3 (section 7.2): additive shares of a measurement, and of a proof that it is valid.

mod arithmetic;
#[cfg(feature = "aes-vdafs")]
mod hinted;
mod instance;
mod sharding;

use core::marker::PhantomData;

use rand_core::CryptoRng;

use self::arithmetic::{Arithmetic, Elements};
pub use self::instance::Instance;
use super::field::NttField;
use super::{Binding, Encoded, Measurement, Shares};
use crate::prelude::*;
use crate::{Result, ensure};

/// The most field elements in the Leader's share: 128 MiB of `Field128`, which wasm32 can still hold
/// beside its working copies.
const MAX_ELEMENTS: u64 = 1 << 23;

/// An [`Instance`] over a field, checked to be of a size that can be sharded.
pub struct Prio3 {
    instance: Instance,
    /// `PROVE_RAND_LEN`.
    wires: usize,
    /// `JOINT_RAND_LEN`.
    joint_rand_len: usize,
    /// `PROOF_LEN · PROOFS`.
    proofs_len: usize,
    field: &'static dyn Arithmetic,
}

impl Prio3 {
    /// Checks the instance for the field `F`.
    pub fn over<F: NttField + 'static>(instance: Instance) -> Result<Self> {
        Self::new(instance, &PhantomData::<F>, F::MODULUS)
    }

    #[expect(clippy::cast_possible_truncation, reason = "all are below `MAX_ELEMENTS`")]
    fn new(instance: Instance, field: &'static dyn Arithmetic, modulus: u128) -> Result<Self> {
        let Instance { draft, ref circuit, aggregators, proofs, .. } = instance;
        ensure!(
            aggregators >= 2 && proofs >= 1,
            InvalidArgument,
            "Prio3 needs at least two aggregators and one proof"
        );
        // The ranges that tasks can name reach only `Field64`'s prime.
        ensure!(
            circuit.largest_value() < modulus,
            InvalidArgument,
            "this VDAF's largest value must be below {}, the prime of its field",
            u64::try_from(modulus).unwrap_or(u64::MAX)
        );
        let proofs_len = circuit.proof_len() * u64::from(proofs);
        let elements = circuit.measurement_len() + proofs_len;
        ensure!(
            elements <= MAX_ELEMENTS,
            TooLarge,
            "a report for this VDAF would hold {elements} field elements, and the limit is \
             {MAX_ELEMENTS}: use a shorter length, or a chunkLength near √(length × bits)"
        );
        Ok(Self {
            wires: circuit.gadget().arity() as usize,
            joint_rand_len: circuit.joint_rand_len(draft.proof) as usize,
            proofs_len: proofs_len as usize,
            instance,
            field,
        })
    }

    /// Checks a measurement and copies it into the form that [`Self::shard`] takes.
    pub fn encode(&self, measurement: &impl Measurement) -> Result<Encoded> {
        Encoded::for_circuit(&self.instance.circuit, measurement)
    }

    /// Splits a measurement. `rng` gives the draft's `rand`, in order. `None` if this build lacks
    /// the instance's XOF.
    pub fn shard(
        &self,
        measurement: &Encoded,
        binding: Binding<'_>,
        rng: &mut impl CryptoRng,
    ) -> Option<Shares> {
        #[cfg(feature = "aes-vdafs")]
        if self.instance.draft.prio3.hints {
            return Some(hinted::shard(self, measurement, rng));
        }
        self.instance.xof.is_built_in().then(|| sharding::shard(self, measurement, binding, rng))
    }

    /// The measurement as elements, with room for all of the Leader's share: growing would leave
    /// unwiped copies behind.
    fn leader_buffer(&self, measurement: &Encoded) -> Elements {
        let size = self.field.size();
        let room = (measurement.len() + self.proofs_len) * size + 2 * self.instance.xof.seed_size();
        let mut buffer = Elements::zeros(room);
        buffer.truncate(measurement.len() * size);
        for (index, &bit) in measurement.as_bits().iter().enumerate() {
            buffer[index * size] = bit;
        }
        buffer
    }

    /// Appends one proof after another, each from its part of the randomness, which is encoded
    /// elements of the field.
    pub fn prove(
        &self,
        measurement: &Encoded,
        wire_seeds: &[u8],
        joint_rands: &[u8],
        out: &mut Vec<u8>,
    ) {
        let size = self.field.size();
        let (wires_size, joint_size) = (self.wires * size, self.joint_rand_len * size);
        for proof in 0..self.instance.proofs.into() {
            let wire_seeds = &wire_seeds[proof * wires_size..][..wires_size];
            let joint_rand = &joint_rands[proof * joint_size..][..joint_size];
            out.extend_from_slice(wire_seeds);
            self.field.prove(&self.instance, measurement, [wire_seeds, joint_rand], out);
        }
    }
}
