//! Key generation for Poplar1's incremental distributed point function (section 8.3).
//!
//! Each aggregator grows a binary tree from its key. Public corrections make the two trees equal
//! everywhere but on the secret path, where their values add up to a one and an authenticator.

use aes::Aes128;
use aes::cipher::KeyInit;
use subtle::{Choice, ConditionallySelectable};
use zeroize::Zeroizing;

use super::fixed_key::FixedKeyStream;
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::vdaf::field::{Field, Field64, Field255};
use crate::vdaf::xof::{Stream, Tags};
use crate::vdaf::{Binding, Draft, Encoded};

pub(super) const KEY_SIZE: usize = 16;

/// The Leader's key and the Helper's.
pub(super) type Keys = Zeroizing<[[u8; KEY_SIZE]; 2]>;

/// Returns the encoded public share. There is an authenticator for each bit of `path`.
pub(super) fn generate(
    draft: &Draft,
    binding: Binding<'_>,
    keys: &Keys,
    path: &Encoded,
    inner: &[Field64],
    leaf: Field255,
) -> Vec<u8> {
    let Draft { version, xof, poplar1: rules, .. } = *draft;
    let tags = Tags { version, class: 1, algorithm: 0, context: binding.context };
    let tags = [Usage::Extend, Usage::Convert].map(|usage| tags.tag(usage as u8));
    let ciphers = tags.each_ref().map(|tag| Aes128::new(&xof.fixed_key(tag, binding.nonce).into()));
    let aes = |usage: Usage, seed| FixedKeyStream::new(&ciphers[usage as usize], seed);
    let sponge = |usage: Usage, seed: u128| {
        xof.start(&seed.to_le_bytes(), &tags[usage as usize]).bind(binding.nonce).finish()
    };

    let mut walk = Walk {
        seeds: keys.map(u128::from_le_bytes).into(),
        controls: [0.into(), 1.into()],
        steals_control_bits: rules.steals_control_bits,
    };
    let mut levels: Vec<_> =
        inner.iter().enumerate().map(|(i, &k)| walk.descend(path.bit(i), k, aes)).collect();
    let last_bit = path.bit(inner.len());
    levels.push(if rules.sponge_at_leaf {
        walk.descend(last_bit, leaf, sponge)
    } else {
        walk.descend(last_bit, leaf, aes)
    });
    encode(&levels, rules.seeds_first)
}

#[derive(Clone, Copy)]
enum Usage {
    Extend = 0,
    Convert = 1,
}

/// Where each of the two trees is on the path.
struct Walk {
    seeds: Zeroizing<[u128; 2]>,
    controls: [Choice; 2],
    steals_control_bits: bool,
}

/// A seed and a control bit.
#[derive(Clone, Copy)]
struct Node(u128, Choice);

/// The public corrections to one level.
struct Correction {
    seed: u128,
    /// The left child's bit, and above it the right child's.
    controls: u8,
    values: Vec<u8>,
}

impl Walk {
    /// Goes to the child that `bit` names, without branching on it.
    fn descend<F: Field, S: Stream>(
        &mut self,
        bit: Choice,
        authenticator: F,
        xof: impl Fn(Usage, u128) -> S,
    ) -> Correction {
        let children = self.seeds.map(|seed| self.extend(&mut xof(Usage::Extend, seed)));
        let [[left_0, right_0], [left_1, right_1]] = children;
        let left = Node(left_0.0 ^ left_1.0, left_0.1 ^ left_1.1 ^ !bit);
        let right = Node(right_0.0 ^ right_1.0, right_0.1 ^ right_1.1 ^ bit);
        let seed = u128::conditional_select(&right.0, &left.0, bit);
        let control = Choice::conditional_select(&left.1, &right.1, bit);

        let [values_0, values_1]: [SecretVec<F>; 2] = core::array::from_fn(|tree| {
            let ([left, right], corrects) = (children[tree], self.controls[tree]);
            let kept = u128::conditional_select(&left.0, &right.0, bit);
            let corrected = kept ^ u128::conditional_select(&0, &seed, corrects);
            self.controls[tree] =
                Choice::conditional_select(&left.1, &right.1, bit) ^ (corrects & control);
            let mut converted = xof(Usage::Convert, corrected);
            self.seeds[tree] = next_seed(&mut converted);
            converted.next_elements(2)
        });

        let mut values = Vec::new();
        for (i, target) in [F::ONE, authenticator].into_iter().enumerate() {
            let value = target - values_0[i] + values_1[i];
            F::conditional_select(&value, &(F::ZERO - value), self.controls[1]).encode(&mut values);
        }
        Correction { seed, controls: left.1.unwrap_u8() | right.1.unwrap_u8() << 1, values }
    }

    /// A node's two children.
    fn extend(&self, stream: &mut impl Stream) -> [Node; 2] {
        let seeds = [next_seed(stream), next_seed(stream)];
        if self.steals_control_bits {
            return seeds.map(|seed| Node(seed & !1, Choice::from((seed & 1) as u8)));
        }
        let mut byte = [0];
        stream.fill(&mut byte);
        [0, 1].map(|side| Node(seeds[side], Choice::from(byte[0] >> side & 1)))
    }
}

fn next_seed(stream: &mut impl Stream) -> u128 {
    let mut seed = Zeroizing::new([0; KEY_SIZE]);
    stream.fill(&mut *seed);
    u128::from_le_bytes(*seed)
}

/// The control bits, packed from the least significant, and then the seeds and values.
fn encode(levels: &[Correction], seeds_first: bool) -> Vec<u8> {
    let pack = |four: &[Correction]| four.iter().rfold(0, |byte, level| byte << 2 | level.controls);
    let mut out: Vec<u8> = levels.chunks(4).map(pack).collect();
    for group in levels.chunks(if seeds_first { levels.len() } else { 1 }) {
        out.extend(group.iter().flat_map(|level| level.seed.to_le_bytes()));
        out.extend(group.iter().flat_map(|level| &level.values));
    }
    out
}
