//! `prio` shards the benchmark's two shapes, and gives the size of the encoded shares.

use prio::codec::Encode;
use prio::vdaf::Client;
use prio::vdaf::prio3::Prio3;
use wasm_bindgen::prelude::*;

/// `Prio3Histogram` of 1000 buckets, in chunks of 32.
#[wasm_bindgen]
pub fn histogram(bucket: usize) -> Result<usize, JsError> {
    shard(&Prio3::new_histogram(2, 1000, 32)?, &bucket)
}

/// `Prio3SumVec` of values up to 255, in chunks of 89.
#[wasm_bindgen(js_name = sumVec)]
pub fn sum_vec(values: &[u8]) -> Result<usize, JsError> {
    let measurement = values.iter().copied().map(u128::from).collect();
    shard(&Prio3::new_sum_vec(2, 255, values.len(), 89)?, &measurement)
}

fn shard<V: Client<16>>(vdaf: &V, measurement: &V::Measurement) -> Result<usize, JsError> {
    let (public, inputs) = vdaf.shard(b"benchmark", measurement, &[0; 16])?;
    inputs
        .iter()
        .try_fold(public.get_encoded()?.len(), |size, share| Ok(size + share.get_encoded()?.len()))
}
