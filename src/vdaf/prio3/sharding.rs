//! Sharding with a public share (section 7.2.1), as every draft but VDAF-01 has it.

use rand_core::CryptoRng;

use super::arithmetic::Elements;
use super::{Instance, Prio3};
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::vdaf::xof::{Stream, Tags, Xof};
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
    let seed_size = xof.seed_size();
    let blind_size = if prio3.joint_rand_len > 0 { seed_size } else { 0 };
    // A Helper's share is a seed for the measurement, one for the proofs, and a blind.
    let proof_seed_at = if draft.prio3.one_helper_seed { 0 } else { seed_size };
    let blind_at = proof_seed_at + seed_size;
    let helper_size = blind_at + blind_size;

    let mut rand =
        SecretVec::zeros(usize::from(aggregators - 1) * helper_size + blind_size + seed_size);
    rng.fill_bytes(&mut rand);
    let helper = |id: u8| &rand[usize::from(id - 1) * helper_size..][..helper_size];
    let (leader_blind, prove_seed) =
        rand[rand.len() - blind_size - seed_size..].split_at(blind_size);

    let sharding = Sharding { prio3, binding };
    let mut leader = prio3.leader_buffer(measurement);
    let mut public = vec![0; usize::from(aggregators) * blind_size];
    for id in 1..aggregators {
        let xof = sharding.xof(&helper(id)[..seed_size], Usage::MeasurementShare);
        let share = sharding.take_share(xof, id, &mut leader);
        sharding.write_joint_rand_part(id, &helper(id)[blind_at..], &share, &mut public);
    }
    sharding.write_joint_rand_part(0, leader_blind, &leader, &mut public);

    let measurement_size = leader.len();
    sharding.prove(measurement, prove_seed, &public, &mut leader);
    let mut inputs = vec![leader];
    for id in 1..aggregators {
        let xof = sharding.proof_xof(&helper(id)[proof_seed_at..blind_at], Usage::ProofShare);
        sharding.take_share(xof, id, &mut inputs[0][measurement_size..]);
        inputs.push(helper(id).to_vec().into());
    }
    inputs[0].extend_from_slice(leader_blind);
    Shares { public, inputs }
}

impl Sharding<'_> {
    /// Appends the proofs.
    fn prove(
        &self,
        measurement: &Encoded,
        seed: &[u8],
        joint_rand_parts: &[u8],
        out: &mut Vec<u8>,
    ) {
        let Instance { xof, proofs, .. } = self.prio3.instance;
        let expand = |seed: &[u8], usage, length: usize| {
            self.prio3
                .field
                .sample(&mut self.proof_xof(seed, usage).finish(), length * usize::from(proofs))
        };
        let mut joint_seed = SecretVec::zeros(xof.seed_size());
        let seed_xof = self.xof(&joint_seed, Usage::JointRandSeed);
        seed_xof.bind(joint_rand_parts).finish().fill(&mut joint_seed);
        let joint_rands = expand(&joint_seed, Usage::JointRandomness, self.prio3.joint_rand_len);
        let wire_seeds = expand(seed, Usage::ProveRandomness, self.prio3.wires);
        self.prio3.prove(measurement, &wire_seeds, &joint_rands, out);
    }

    /// Expands a Helper's share, and subtracts it.
    fn take_share(&self, xof: Xof, helper: u8, from: &mut [u8]) -> Elements {
        let field = self.prio3.field;
        let share = field.sample(&mut xof.bind(&[helper]).finish(), from.len() / field.size());
        field.subtract(from, &share);
        share
    }

    /// Each aggregator's part is as long as its blind, which is empty without joint randomness.
    fn write_joint_rand_part(&self, aggregator: u8, blind: &[u8], share: &[u8], parts: &mut [u8]) {
        if !blind.is_empty() {
            let xof = self.xof(blind, Usage::JointRandPart).bind(&[aggregator]);
            let part = &mut parts[usize::from(aggregator) * blind.len()..][..blind.len()];
            xof.bind(self.binding.nonce).bind(share).finish().fill(part);
        }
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
