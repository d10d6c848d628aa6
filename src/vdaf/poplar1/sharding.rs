//! Poplar1's sharding (section 8.2.1).

use rand_core::CryptoRng;

use super::Poplar1;
use super::idpf::{self, KEY_SIZE, Keys};
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::vdaf::field::{Field, Field64, Field255, encode_all};
use crate::vdaf::xof::{Output, Seed, Stream, Tags};
use crate::vdaf::{Binding, Draft, Encoded, Shares};

/// What the output of an XOF is for (section 8.2).
#[derive(Clone, Copy)]
enum Usage {
    ShardRandomness = 1,
    InnerCorrelation = 2,
    LeafCorrelation = 3,
}

impl Poplar1 {
    /// Splits a measurement. `rng` gives the draft's `rand`, in order.
    pub fn shard(
        &self,
        measurement: &Encoded,
        binding: Binding<'_>,
        rng: &mut impl CryptoRng,
    ) -> Shares {
        let Draft { version, xof, poplar1: rules, .. } = *self.draft;
        let mut keys = Keys::default();
        rng.fill_bytes(keys.as_flattened_mut());
        let seeds: [Seed; 2] = core::array::from_fn(|_| xof.random_seed(rng));
        let tags = Tags { version, class: 0, algorithm: self.id, context: binding.context };
        let start = |seed: &Seed, usage: Usage| xof.start(seed, &tags.tag(usage as u8));

        let binder = if rules.binds_nonce { &binding.nonce[..] } else { &[] };
        let mut own = start(&xof.random_seed(rng), Usage::ShardRandomness).bind(binder).finish();
        let inner: SecretVec<Field64> = own.next_elements(self.bits.as_usize() - 1);
        let leaf: SecretVec<Field255> = own.next_elements(1);
        let public = idpf::generate(self.draft, binding, &keys, measurement, &inner, leaf[0]);

        let sketch_size = 2 * (inner.len() * Field64::ENCODED_SIZE + Field255::ENCODED_SIZE);
        let mut inputs = [0, 1].map(|aggregator| {
            let mut share = Vec::with_capacity(KEY_SIZE + xof.seed_size() + sketch_size);
            share.extend(keys[aggregator].iter().chain(seeds[aggregator].iter()));
            SecretVec::from(share)
        });
        let offsets = |usage| {
            [0_u8, 1].map(|id| {
                start(&seeds[usize::from(id)], usage).bind(&[id]).bind(binding.nonce).finish()
            })
        };
        share_sketches(&inner, offsets(Usage::InnerCorrelation), &mut own, &mut inputs);
        share_sketches(&leaf, offsets(Usage::LeafCorrelation), &mut own, &mut inputs);
        Shares { public, inputs: inputs.into() }
    }
}

/// Appends, for each level's authenticator k, shares of the two values with which the aggregators
/// check that the level holds a single one.
fn share_sketches<F: Field>(
    authenticators: &[F],
    mut offsets: [Output; 2],
    own: &mut Output,
    [leader, helper]: &mut [SecretVec; 2],
) {
    for &k in authenticators {
        let [first, second] = offsets.each_mut().map(|stream| stream.next_elements::<F>(3));
        let [a, b, c] = core::array::from_fn(|i| first[i] + second[i]);
        let masks = own.next_elements::<F>(2);
        encode_all(&[k - a - a - masks[0], a * (a - k) + b + c - masks[1]], leader);
        encode_all(&masks, helper);
    }
}
