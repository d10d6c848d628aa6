//! Prio3's sharding (section 7.2.1).

use std::marker::PhantomData;

use rand_core::CryptoRng;
use zeroize::Zeroizing;

use super::field::{Field, Secrets};
use super::proof::prove;
use super::xof::{SEED_SIZE, Seed, Xof, random_seed};
use super::{Circuit, Draft, Encoded, Nonce, Shares};
use crate::{Result, ensure};

/// The most field elements in the Leader's share: 128 MiB of `Field128`, which wasm32 can still hold
/// beside its working copies.
const MAX_ELEMENTS: u64 = 1 << 23;

/// The parameters that make one VDAF out of Prio3.
#[derive(Clone, Copy)]
pub struct Instance {
    /// The draft that defines it.
    pub draft: &'static Draft,
    /// Its algorithm ID.
    pub id: u32,
    /// What a valid measurement is.
    pub circuit: Circuit,
    /// `SHARES`, at least 2.
    pub aggregators: u8,
    /// `PROOFS`, at least 1.
    pub proofs: u8,
}

impl Instance {
    /// The draft's own VDAF for `circuit`, with two aggregators.
    pub fn standard(draft: &'static Draft, circuit: Circuit) -> Self {
        Self { draft, id: draft.prio3_id(circuit), circuit, aggregators: 2, proofs: 1 }
    }
}

/// An [`Instance`] over the field `F`, checked to be of a size that can be sharded.
pub struct Prio3<F> {
    instance: Instance,
    /// `PROVE_RAND_LEN`.
    wires: usize,
    /// `PROOF_LEN · PROOFS`.
    proofs_len: usize,
    field: PhantomData<F>,
}

/// What the output of an XOF is for (section 7.2).
#[derive(Clone, Copy)]
enum Usage {
    MeasurementShare = 1,
    ProofShare = 2,
    JointRandomness = 3,
    ProveRandomness = 4,
    JointRandSeed = 6,
    JointRandPart = 7,
}

/// A Helper's input share, which it expands into field elements.
struct HelperSeeds {
    id: u8,
    measurement: Seed,
    proofs: Seed,
    blind: Option<Seed>,
}

impl<F: Field> Prio3<F> {
    /// Checks the instance.
    #[expect(clippy::cast_possible_truncation, reason = "both are below `MAX_ELEMENTS`")]
    pub fn new(instance: Instance) -> Result<Self> {
        let Instance { circuit, aggregators, proofs, .. } = instance;
        ensure!(
            aggregators >= 2 && proofs >= 1,
            InvalidArgument,
            "Prio3 needs at least two aggregators and one proof"
        );
        let proofs_len = circuit.proof_len() * u64::from(proofs);
        let elements = circuit.measurement_len() + proofs_len;
        ensure!(
            elements <= MAX_ELEMENTS,
            TooLarge,
            "a report for this VDAF would hold {elements} field elements, and the limit is \
             {MAX_ELEMENTS}: use a shorter length, or a chunkLength near √(length × bits)"
        );
        let (wires, proofs_len) = (circuit.gadget().arity() as usize, proofs_len as usize);
        Ok(Self { instance, wires, proofs_len, field: PhantomData })
    }

    /// Splits a measurement of this instance's circuit. `rng` gives the draft's `rand`, in order.
    pub fn shard(&self, measurement: &Encoded, nonce: &Nonce, rng: &mut impl CryptoRng) -> Shares {
        let has_joint_rand = self.instance.circuit.joint_rand_len() > 0;
        let helpers: Vec<_> = (1..self.instance.aggregators)
            .map(|id| HelperSeeds {
                id,
                measurement: random_seed(rng),
                proofs: random_seed(rng),
                blind: has_joint_rand.then(|| random_seed(rng)),
            })
            .collect();
        let leader_blind = has_joint_rand.then(|| random_seed(rng));
        let prove_seed = random_seed(rng);

        // Room for all of it, since growing would leave unwiped copies behind.
        let capacity = (measurement.len() + self.proofs_len) * F::ENCODED_SIZE + SEED_SIZE;
        let mut leader = Zeroizing::new(Vec::with_capacity(capacity));
        let helper_parts = self.share_measurement(measurement, &helpers, nonce, &mut leader);
        let leader_part =
            leader_blind.as_ref().map(|blind| self.joint_rand_part(0, blind, nonce, &leader));
        let public: Vec<u8> =
            leader_part.iter().chain(&helper_parts).flat_map(|part| **part).collect();

        let proofs = self.prove(measurement, &prove_seed, &public);
        self.share_proofs(proofs, &helpers, &mut leader);
        leader.extend(leader_blind.iter().flat_map(|blind| **blind));

        let inputs = std::iter::once(leader).chain(helpers.iter().map(HelperSeeds::encode));
        Shares { public, inputs: inputs.collect() }
    }

    /// Appends the Leader's share of the measurement. Returns the Helpers' joint randomness parts.
    fn share_measurement(
        &self,
        measurement: &Encoded,
        helpers: &[HelperSeeds],
        nonce: &Nonce,
        leader: &mut Vec<u8>,
    ) -> Vec<Seed> {
        let elements = (0..measurement.len()).map(|i| F::ONE.times_bit(measurement.bit(i)));
        let mut rest: Secrets<F> = Zeroizing::new(elements.collect());
        let mut parts = Vec::new();
        for helper in helpers {
            let xof = self.xof(&helper.measurement, Usage::MeasurementShare).bind(&[helper.id]);
            let share = xof.into_elements(rest.len());
            subtract(&mut rest, &share);
            if let Some(blind) = &helper.blind {
                let mut encoded = Zeroizing::new(Vec::with_capacity(share.len() * F::ENCODED_SIZE));
                encode(&share, &mut encoded);
                parts.push(self.joint_rand_part(helper.id, blind, nonce, &encoded));
            }
        }
        encode(&rest, leader);
        parts
    }

    fn prove(&self, measurement: &Encoded, seed: &Seed, joint_rand_parts: &[u8]) -> Secrets<F> {
        let Instance { circuit, proofs: count, .. } = self.instance;
        let expand = |seed: &Seed, usage, length: usize| {
            self.xof(seed, usage).bind(&[count]).into_elements(length * usize::from(count))
        };
        let joint_len = circuit.joint_rand_len();
        let joint_seed = self.xof(&Seed::default(), Usage::JointRandSeed).bind(joint_rand_parts);
        let joint_rands = expand(&joint_seed.into_seed(), Usage::JointRandomness, joint_len);
        let wire_seeds = expand(seed, Usage::ProveRandomness, self.wires);

        let mut proofs = Zeroizing::new(Vec::with_capacity(self.proofs_len));
        for (i, wire_seeds) in wire_seeds.chunks_exact(self.wires).enumerate() {
            let joint_rand = &joint_rands[i * joint_len..][..joint_len];
            prove(circuit.gadget(), measurement, wire_seeds, joint_rand, &mut proofs);
        }
        proofs
    }

    /// Appends the Leader's share of the proofs.
    fn share_proofs(&self, mut proofs: Secrets<F>, helpers: &[HelperSeeds], leader: &mut Vec<u8>) {
        for helper in helpers {
            let xof = self.xof(&helper.proofs, Usage::ProofShare);
            let share = xof.bind(&[self.instance.proofs, helper.id]).into_elements(proofs.len());
            subtract(&mut proofs, &share);
        }
        encode(&proofs, leader);
    }

    fn joint_rand_part(&self, aggregator: u8, blind: &Seed, nonce: &Nonce, share: &[u8]) -> Seed {
        self.xof(blind, Usage::JointRandPart)
            .bind(&[aggregator])
            .bind(nonce)
            .bind(share)
            .into_seed()
    }

    /// An XOF under the tag of section 6.2.3: version, class (0 for a VDAF), algorithm ID, usage.
    fn xof(&self, seed: &Seed, usage: Usage) -> Xof {
        let [a, b, c, d] = self.instance.id.to_be_bytes();
        Xof::new(seed, [self.instance.draft.version, 0, a, b, c, d, 0, usage as u8])
    }
}

impl HelperSeeds {
    fn encode(&self) -> Zeroizing<Vec<u8>> {
        let blind = self.blind.as_ref().map_or(&[][..], |blind| &blind[..]);
        Zeroizing::new([&self.measurement[..], &self.proofs[..], blind].concat())
    }
}

fn subtract<F: Field>(from: &mut [F], share: &[F]) {
    for (element, &share) in from.iter_mut().zip(share) {
        *element = *element - share;
    }
}

fn encode<F: Field>(elements: &[F], out: &mut Vec<u8>) {
    for element in elements {
        element.encode(out);
    }
}
