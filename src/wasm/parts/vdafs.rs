//! What `js/dap/sealing.ts` calls for the VDAFs that need AES.

use wasm_bindgen::prelude::*;

use crate::codec::Reader;
use crate::dap::Draft;
use crate::dap::vdaf_config::VdafConfig;
use crate::prelude::*;
use crate::vdaf::{Binding, Encoded};
use crate::wasm::output::{array, bytes};
use crate::wasm::rng;
use crate::{Result, error};

/// Gives the public share and the two input shares.
#[wasm_bindgen(unchecked_return_type = "Uint8Array[]")]
pub fn shard(
    draft: &str,
    vdaf: &str,
    values: &[u8],
    bits: Vec<u8>,
    nonce: &[u8],
    context: &[u8],
) -> Result<JsValue> {
    let (measurement, draft) = (Encoded::from_bits(bits.into()), Draft::named(draft)?);
    let values = Reader::read_all(values, "the parameters", |list| list.items(Reader::u64))?;
    let vdaf = VdafConfig::new(draft.vdaf_type(vdaf)?, values)?.instantiate(draft)?;
    let nonce = &Reader::read_all(nonce, "the nonce", Reader::array)?;
    let shares = vdaf.shard(&measurement, Binding { nonce, context }, &mut rng()?);
    let shares = shares.ok_or_else(|| error!(Internal, "this build lacks the VDAF"))?;
    Ok(array([&shares.public, &shares.inputs[0], &shares.inputs[1]].map(|share| bytes(share))))
}
