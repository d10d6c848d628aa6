//! Prio3 (section 7.2): additive shares of a measurement, and of a proof that it is valid.

mod hinted;
mod sharding;

use std::marker::PhantomData;

use rand_core::CryptoRng;
use zeroize::Zeroizing;

use super::field::{NttField, Secrets};
use super::proof::prove;
use super::{Binding, Circuit, Draft, Encoded, Measurement, Shares, XofKind};
use crate::{Result, ensure};

/// The most field elements in the Leader's share: 128 MiB of `Field128`, which wasm32 can still hold
/// beside its working copies.
const MAX_ELEMENTS: u64 = 1 << 23;

/// The parameters that make one VDAF out of Prio3.
#[derive(Clone)]
pub struct Instance {
    /// The draft that defines it.
    pub draft: &'static Draft,
    /// Its algorithm ID.
    pub id: u32,
    /// What a valid measurement is.
    pub circuit: Circuit,
    /// What stretches its seeds.
    pub xof: XofKind,
    /// `SHARES`, at least 2.
    pub aggregators: u8,
    /// `PROOFS`, at least 1.
    pub proofs: u8,
}

impl Instance {
    /// With the draft's XOF, two aggregators and one proof.
    pub fn standard(draft: &'static Draft, id: u32, circuit: Circuit) -> Self {
        Self { draft, id, circuit, xof: draft.xof, aggregators: 2, proofs: 1 }
    }

    /// Whether the circuit takes joint randomness, for which one proof in `Field64` is too weak.
    pub fn has_joint_rand(&self) -> bool {
        self.circuit.joint_rand_len(self.draft.proof) > 0
    }
}

/// An [`Instance`] over the field `F`, checked to be of a size that can be sharded.
pub struct Prio3<F> {
    instance: Instance,
    /// `PROVE_RAND_LEN`.
    wires: usize,
    /// `JOINT_RAND_LEN`.
    joint_rand_len: usize,
    /// `PROOF_LEN · PROOFS`.
    proofs_len: usize,
    field: PhantomData<F>,
}

impl<F: NttField> Prio3<F> {
    /// Checks the instance.
    #[expect(clippy::cast_possible_truncation, reason = "all are below `MAX_ELEMENTS`")]
    pub fn new(instance: Instance) -> Result<Self> {
        let Instance { draft, ref circuit, aggregators, proofs, .. } = instance;
        ensure!(
            aggregators >= 2 && proofs >= 1,
            InvalidArgument,
            "Prio3 needs at least two aggregators and one proof"
        );
        ensure!(
            circuit.largest_value() < F::MODULUS,
            InvalidArgument,
            "this VDAF's largest value must be below {}, the prime of its field",
            F::MODULUS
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
            field: PhantomData,
        })
    }

    /// Checks a measurement and copies it into the form that [`Self::shard`] takes.
    pub fn encode(&self, measurement: &impl Measurement) -> Result<Encoded> {
        Encoded::for_circuit(&self.instance.circuit, measurement)
    }

    /// Splits a measurement. `rng` gives the draft's `rand`, in order.
    pub fn shard(
        &self,
        measurement: &Encoded,
        binding: Binding<'_>,
        rng: &mut impl CryptoRng,
    ) -> Shares {
        if self.instance.draft.prio3.hints {
            hinted::shard(self, measurement, rng)
        } else {
            sharding::shard(self, measurement, binding, rng)
        }
    }

    fn elements(measurement: &Encoded) -> Secrets<F> {
        let elements = (0..measurement.len()).map(|i| F::ONE.times_bit(measurement.bit(i)));
        Zeroizing::new(elements.collect())
    }

    /// With room for all of the Leader's share, since growing would leave unwiped copies behind.
    fn leader_buffer(&self, measurement: &Encoded) -> Zeroizing<Vec<u8>> {
        let elements = (measurement.len() + self.proofs_len) * F::ENCODED_SIZE;
        Zeroizing::new(Vec::with_capacity(elements + 2 * self.instance.xof.seed_size()))
    }

    /// One proof after another, each from its part of the randomness.
    fn prove(&self, measurement: &Encoded, wire_seeds: &[F], joint_rands: &[F]) -> Secrets<F> {
        let (rules, gadget) = (self.instance.draft.proof, self.instance.circuit.gadget());
        let mut proofs = Zeroizing::new(Vec::with_capacity(self.proofs_len));
        for (i, wire_seeds) in wire_seeds.chunks_exact(self.wires).enumerate() {
            let joint_rand = &joint_rands[i * self.joint_rand_len..][..self.joint_rand_len];
            prove(rules, gadget, measurement, wire_seeds, joint_rand, &mut proofs);
        }
        proofs
    }
}
