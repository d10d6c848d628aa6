//! Sharding with a public share (section 7.2.1), as every draft but VDAF-01 has it.

use rand_core::CryptoRng;
use zeroize::Zeroizing;

use super::arithmetic::Elements;
use super::{Instance, Prio3};
use crate::prelude::*;
use crate::vdaf::xof::{Seed, Stream, Tags, Xof};
use crate::vdaf::{Binding, Encoded, Shares};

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
    /// Absent where `measurement` serves for the proofs too.
    proofs: Option<Seed>,
    blind: Option<Seed>,
}

/// The sharding of one report.
struct Sharding<'a> {
    prio3: &'a Prio3,
    binding: Binding<'a>,
}

pub(super) fn shard(
    prio3: &Prio3,
    measurement: &Encoded,
    binding: Binding<'_>,
    rng: &mut impl CryptoRng,
) -> Shares {
    let Instance { draft, xof, aggregators, .. } = prio3.instance;
    let has_joint_rand = prio3.joint_rand_len > 0;
    let helpers: Vec<_> = (1..aggregators)
        .map(|id| HelperSeeds {
            id,
            measurement: xof.random_seed(rng),
            proofs: (!draft.prio3.one_helper_seed).then(|| xof.random_seed(rng)),
            blind: has_joint_rand.then(|| xof.random_seed(rng)),
        })
        .collect();
    let leader_blind = has_joint_rand.then(|| xof.random_seed(rng));
    let prove_seed = xof.random_seed(rng);

    let sharding = Sharding { prio3, binding };
    let mut leader = prio3.leader_buffer(measurement);
    let helper_parts = sharding.share_measurement(&helpers, &mut leader);
    let leader_part =
        leader_blind.as_ref().map(|blind| sharding.joint_rand_part(0, blind, &leader));
    let public: Vec<u8> =
        leader_part.iter().chain(&helper_parts).flat_map(|part| part.iter().copied()).collect();

    let measurement_size = leader.len();
    sharding.prove(measurement, &prove_seed, &public, &mut leader);
    sharding.share_proofs(&helpers, &mut leader[measurement_size..]);
    leader.extend_from_slice(or_empty(leader_blind.as_ref()));

    let inputs = core::iter::once(leader).chain(helpers.iter().map(HelperSeeds::encode));
    Shares { public, inputs: inputs.collect() }
}

impl Sharding<'_> {
    /// Turns the measurement into the Leader's share. Returns the Helpers' joint randomness parts.
    fn share_measurement(&self, helpers: &[HelperSeeds], leader: &mut [u8]) -> Vec<Seed> {
        let mut parts = Vec::new();
        for helper in helpers {
            let share = self.take_share(
                self.xof(&helper.measurement, Usage::MeasurementShare),
                helper,
                leader,
            );
            parts.extend(
                helper.blind.as_ref().map(|blind| self.joint_rand_part(helper.id, blind, &share)),
            );
        }
        parts
    }

    /// Appends the proofs.
    fn prove(
        &self,
        measurement: &Encoded,
        seed: &Seed,
        joint_rand_parts: &[u8],
        out: &mut Vec<u8>,
    ) {
        let Instance { xof, proofs, .. } = self.prio3.instance;
        let expand = |seed: &Seed, usage, length: usize| {
            self.prio3
                .field
                .sample(&mut self.proof_xof(seed, usage).finish(), length * usize::from(proofs))
        };
        let joint_seed = self.xof(&vec![0; xof.seed_size()], Usage::JointRandSeed);
        let joint_seed = joint_seed.bind(joint_rand_parts).finish().next_seed(xof.seed_size());
        let joint_rands = expand(&joint_seed, Usage::JointRandomness, self.prio3.joint_rand_len);
        let wire_seeds = expand(seed, Usage::ProveRandomness, self.prio3.wires);
        self.prio3.prove(measurement, &wire_seeds, &joint_rands, out);
    }

    /// Turns the proofs into the Leader's share.
    fn share_proofs(&self, helpers: &[HelperSeeds], leader: &mut [u8]) {
        for helper in helpers {
            let seed = helper.proofs.as_ref().unwrap_or(&helper.measurement);
            self.take_share(self.proof_xof(seed, Usage::ProofShare), helper, leader);
        }
    }

    /// Expands a Helper's share, and subtracts it.
    fn take_share(&self, xof: Xof, helper: &HelperSeeds, from: &mut [u8]) -> Elements {
        let field = self.prio3.field;
        let share = field.sample(&mut xof.bind(&[helper.id]).finish(), from.len() / field.size());
        field.subtract(from, &share);
        share
    }

    fn joint_rand_part(&self, aggregator: u8, blind: &Seed, share: &[u8]) -> Seed {
        let xof = self.xof(blind, Usage::JointRandPart).bind(&[aggregator]);
        xof.bind(self.binding.nonce).bind(share).finish().next_seed(blind.len())
    }

    /// An XOF whose output serves all of the proofs.
    fn proof_xof(&self, seed: &[u8], usage: Usage) -> Xof {
        let Instance { draft, proofs, .. } = self.prio3.instance;
        self.xof(seed, usage).bind(draft.prio3.binds_proof_count.then_some(proofs).as_slice())
    }

    fn xof(&self, seed: &[u8], usage: Usage) -> Xof {
        let Instance { draft, id, xof, .. } = self.prio3.instance;
        let context = self.binding.context;
        let tags = Tags { version: draft.version, class: 0, algorithm: id, context };
        xof.start(seed, &tags.tag(usage as u8))
    }
}

impl HelperSeeds {
    fn encode(&self) -> Zeroizing<Vec<u8>> {
        let (proofs, blind) = (or_empty(self.proofs.as_ref()), or_empty(self.blind.as_ref()));
        Zeroizing::new([&self.measurement, proofs, blind].concat())
    }
}

fn or_empty(seed: Option<&Seed>) -> &[u8] {
    seed.map_or(&[], |seed| seed)
}
