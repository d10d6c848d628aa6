//! Sharding in VDAF-01 (its section 7.2.2), for two aggregators.
//!
//! The joint randomness is the XOR of one part for each aggregator, and each input share holds the
//! other's part as a hint. Field elements are big-endian.

use rand_core::CryptoRng;

use super::Prio3;
use crate::prelude::*;
use crate::vdaf::xof::{Output, Seed, Stream};
use crate::vdaf::{Encoded, Shares};

/// The draft's preparation drops the space, which its vectors and `prio` have.
const TAG: &[u8] = b"vdaf-01 prio3";
const LEADER: &[u8] = &[0];
const HELPER: &[u8] = &[1];

pub(super) fn shard(prio3: &Prio3, measurement: &Encoded, rng: &mut impl CryptoRng) -> Shares {
    let (prg, field, size) = (prio3.instance.xof, prio3.field, prio3.field.size());
    let expand = |seed: &Seed, binder, length| {
        field.sample(&mut BigEndian(prg.start(seed, TAG).bind(binder).finish(), size), length)
    };
    let part = |blind: &Seed, aggregator, share: &[u8]| {
        prg.start(blind, aggregator).bind(share).finish().next_seed(prg.seed_size())
    };
    let [helper_blind, measurement_seed, leader_blind, prove_seed, proof_seed] =
        core::array::from_fn(|_| prg.random_seed(rng));

    let mut leader = prio3.leader_buffer(measurement);
    let mut helper_share = expand(&measurement_seed, HELPER, measurement.len());
    field.subtract(&mut leader, &helper_share);
    swap_order(&mut helper_share, size);
    swap_order(&mut leader, size);

    let helper_part = part(&helper_blind, HELPER, &helper_share);
    let leader_part = part(&leader_blind, LEADER, &leader);
    let joint_seed = leader_part.iter().zip(helper_part.iter()).map(|(a, b)| a ^ b);
    let joint_rand = expand(&joint_seed.collect::<Vec<_>>().into(), &[], prio3.joint_rand_len);

    prio3.prove(measurement, &expand(&prove_seed, &[], prio3.wires), &joint_rand, &mut leader);
    let proof = &mut leader[helper_share.len()..];
    field.subtract(proof, &expand(&proof_seed, HELPER, prio3.proofs_len));
    swap_order(proof, size);

    let mut helper: Vec<&[u8]> = vec![&measurement_seed, &proof_seed];
    if prio3.joint_rand_len > 0 {
        leader.extend(leader_blind.iter().chain(helper_part.iter()));
        helper.extend([&helper_blind[..], &leader_part]);
    }
    Shares { public: Vec::new(), inputs: vec![leader, helper.concat().into()] }
}

/// Reverses each candidate of this many bytes.
struct BigEndian(Output, usize);

impl Stream for BigEndian {
    fn fill(&mut self, out: &mut [u8]) {
        self.0.fill(out);
        swap_order(out, self.1);
    }
}

fn swap_order(elements: &mut [u8], size: usize) {
    elements.chunks_exact_mut(size).for_each(<[u8]>::reverse);
}
