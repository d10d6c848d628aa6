//! Sharding in VDAF-01 (its section 7.2.2), for two aggregators.
//!
//! The joint randomness is the XOR of one part for each aggregator, and each input share holds the
//! other's part as a hint. Field elements are big-endian.

use rand_core::CryptoRng;
use zeroize::Zeroizing;

use super::Prio3;
use crate::vdaf::field::{Field, NttField, Secrets, encode_all, subtract};
use crate::vdaf::xof::{Output, Seed, Stream};
use crate::vdaf::{Encoded, Shares};

/// The draft's preparation drops the space, which its vectors and `prio` have.
const TAG: &[u8] = b"vdaf-01 prio3";
const LEADER: &[u8] = &[0];
const HELPER: &[u8] = &[1];

pub(super) fn shard<F: NttField>(
    prio3: &Prio3<F>,
    measurement: &Encoded,
    rng: &mut impl CryptoRng,
) -> Shares {
    let prg = prio3.instance.xof;
    let expand = |seed: &Seed, binder, length| -> Secrets<F> {
        BigEndian(prg.start(seed, TAG).bind(binder).finish(), F::ENCODED_SIZE).next_elements(length)
    };
    let part = |blind: &Seed, aggregator, share: &[u8]| {
        prg.start(blind, aggregator).bind(share).finish().next_seed(prg.seed_size())
    };
    let [helper_blind, measurement_seed, leader_blind, prove_seed, proof_seed] =
        std::array::from_fn(|_| prg.random_seed(rng));

    let mut rest = Prio3::<F>::elements(measurement);
    let helper_share = expand(&measurement_seed, HELPER, rest.len());
    subtract(&mut rest, &helper_share);
    let mut encoded = Zeroizing::new(Vec::with_capacity(rest.len() * F::ENCODED_SIZE));
    encode(&helper_share, &mut encoded);
    let mut leader = prio3.leader_buffer(measurement);
    encode(&rest, &mut leader);

    let helper_part = part(&helper_blind, HELPER, &encoded);
    let leader_part = part(&leader_blind, LEADER, &leader);
    let joint_seed = leader_part.iter().zip(helper_part.iter()).map(|(a, b)| a ^ b);
    let joint_rand = expand(&Zeroizing::new(joint_seed.collect()), &[], prio3.joint_rand_len);

    let mut proof = prio3.prove(measurement, &expand(&prove_seed, &[], prio3.wires), &joint_rand);
    subtract(&mut proof, &expand(&proof_seed, HELPER, prio3.proofs_len));
    encode(&proof, &mut leader);

    let mut helper: Vec<&[u8]> = vec![&measurement_seed, &proof_seed];
    if prio3.joint_rand_len > 0 {
        leader.extend(leader_blind.iter().chain(helper_part.iter()));
        helper.extend([&helper_blind[..], &leader_part]);
    }
    Shares { public: Vec::new(), inputs: vec![leader, Zeroizing::new(helper.concat())] }
}

/// Reverses each candidate of this many bytes.
struct BigEndian(Output, usize);

impl Stream for BigEndian {
    fn fill(&mut self, out: &mut [u8]) {
        self.0.fill(out);
        out.chunks_exact_mut(self.1).for_each(<[u8]>::reverse);
    }
}

fn encode<F: Field>(elements: &[F], out: &mut Vec<u8>) {
    let start = out.len();
    encode_all(elements, out);
    out[start..].chunks_exact_mut(F::ENCODED_SIZE).for_each(<[u8]>::reverse);
}
