//! Sharding with a public share (section 7.2.1), as every draft but VDAF-01 has it.

use rand_core::CryptoRng;
use zeroize::Zeroizing;

use super::{Instance, Prio3};
use crate::vdaf::field::{NttField, Secrets, encode_all, subtract};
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
struct Sharding<'a, F> {
    prio3: &'a Prio3<F>,
    binding: Binding<'a>,
}

pub(super) fn shard<F: NttField>(
    prio3: &Prio3<F>,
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
    let helper_parts = sharding.share_measurement(measurement, &helpers, &mut leader);
    let leader_part =
        leader_blind.as_ref().map(|blind| sharding.joint_rand_part(0, blind, &leader));
    let public: Vec<u8> =
        leader_part.iter().chain(&helper_parts).flat_map(|part| part.iter().copied()).collect();

    let proofs = sharding.prove(measurement, &prove_seed, &public);
    sharding.share_proofs(proofs, &helpers, &mut leader);
    leader.extend_from_slice(or_empty(leader_blind.as_ref()));

    let inputs = std::iter::once(leader).chain(helpers.iter().map(HelperSeeds::encode));
    Shares { public, inputs: inputs.collect() }
}

impl<F: NttField> Sharding<'_, F> {
    /// Appends the Leader's share of the measurement. Returns the Helpers' joint randomness parts.
    fn share_measurement(
        &self,
        measurement: &Encoded,
        helpers: &[HelperSeeds],
        leader: &mut Vec<u8>,
    ) -> Vec<Seed> {
        let mut rest = Prio3::<F>::elements(measurement);
        let mut parts = Vec::new();
        for helper in helpers {
            let xof = self.xof(&helper.measurement, Usage::MeasurementShare).bind(&[helper.id]);
            let share = xof.finish().next_elements(rest.len());
            subtract(&mut rest, &share);
            if let Some(blind) = &helper.blind {
                let mut encoded = Zeroizing::new(Vec::with_capacity(share.len() * F::ENCODED_SIZE));
                encode_all(&share, &mut encoded);
                parts.push(self.joint_rand_part(helper.id, blind, &encoded));
            }
        }
        encode_all(&rest, leader);
        parts
    }

    fn prove(&self, measurement: &Encoded, seed: &Seed, joint_rand_parts: &[u8]) -> Secrets<F> {
        let Instance { xof, proofs, .. } = self.prio3.instance;
        let expand = |seed: &Seed, usage, length: usize| {
            self.proof_xof(seed, usage).finish().next_elements(length * usize::from(proofs))
        };
        let joint_seed = self.xof(&vec![0; xof.seed_size()], Usage::JointRandSeed);
        let joint_seed = joint_seed.bind(joint_rand_parts).finish().next_seed(xof.seed_size());
        let joint_rands = expand(&joint_seed, Usage::JointRandomness, self.prio3.joint_rand_len);
        let wire_seeds = expand(seed, Usage::ProveRandomness, self.prio3.wires);
        self.prio3.prove(measurement, &wire_seeds, &joint_rands)
    }

    /// Appends the Leader's share of the proofs.
    fn share_proofs(&self, mut proofs: Secrets<F>, helpers: &[HelperSeeds], leader: &mut Vec<u8>) {
        for helper in helpers {
            let seed = helper.proofs.as_ref().unwrap_or(&helper.measurement);
            let xof = self.proof_xof(seed, Usage::ProofShare).bind(&[helper.id]);
            let share = xof.finish().next_elements(proofs.len());
            subtract(&mut proofs, &share);
        }
        encode_all(&proofs, leader);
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
