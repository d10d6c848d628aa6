//! What `js/dap/sealing.ts` calls.

use alloc::rc::Rc;

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

use super::measurement::JsMeasurement;
use super::{Task, options, report, this_second};
use crate::Result;
use crate::codec::Writer;
use crate::dap::keys::{self, KeyList};
use crate::dap::{self, Unsharded};
use crate::prelude::*;
use crate::vdaf::Shares;
use crate::wasm::output::{bytes, object};
use crate::wasm::platform::{Coroutine, Platform};
use crate::wasm::rng;

/// Holds a measurement, so the glue frees it, and thereby wipes it, as soon as it can.
#[wasm_bindgen]
pub struct Unsealed(Rc<dap::Unsealed>);

#[wasm_bindgen]
impl Task {
    pub fn prepare(&self, measurement: JsValue, options: JsValue) -> Result<Unsealed> {
        let (time, extensions) = options::report(options)?;
        self.core.require_opted_in(this_second())?;
        let time = time.unwrap_or_else(this_second);
        let mut measurement = JsMeasurement(measurement);
        if let Some(buckets) = &self.buckets {
            measurement = measurement.bucket_in(buckets)?;
        }
        Ok(Unsealed(self.core.prepare(&measurement, time, extensions)?.into()))
    }

    /// Takes each aggregator's encoded keys. Its result is a `Report`, or `{ discardKeys }` with the
    /// error if the stored keys are at fault.
    pub fn seal(
        &self,
        unsealed: &Unsealed,
        leader: Uint8Array,
        helper: Uint8Array,
    ) -> Result<Coroutine> {
        let (task, unsealed) = (self.core.clone(), unsealed.0.clone());
        let read = |configs: Uint8Array| KeyList::read(&configs.to_vec(), &self.settings.kems);
        let lists = [read(leader)?, read(helper)?];
        let are_stored = self.settings.pinned_keys.is_none();
        Ok(Coroutine::new(async move |platform: Platform| {
            let mut rng = rng()?;
            let unsharded = task.begin_report(&unsealed, &mut rng);
            let shares = match unsharded.shard(&mut rng) {
                Some(shares) => shares,
                None => shard_elsewhere(&unsharded, &platform).await,
            };
            match unsharded.seal(shares, &lists, &platform).await {
                Ok((id, bytes)) => Ok(report(id, &bytes)),
                Err(error) if are_stored && keys::are_to_blame(&error) => {
                    Ok(object(&[("discardKeys", error.into())]))
                }
                Err(error) => Err(error),
            }
        }))
    }
}

/// For a VDAF that this wasm file lacks. See `parts/vdafs.rs`.
async fn shard_elsewhere(unsharded: &Unsharded<'_>, platform: &Platform) -> Shares {
    let (parameters, binding) = (unsharded.parameters(), unsharded.binding());
    let mut values = Vec::new();
    for value in parameters.vdaf.values() {
        values.put(value.to_be_bytes());
    }
    let answer = platform.ask(&[
        ("asks", "shard".into()),
        ("draft", parameters.draft.name.into()),
        ("vdaf", parameters.vdaf.vdaf_type().name().into()),
        ("values", bytes(&values)),
        ("bits", bytes(unsharded.measurement().as_bits())),
        ("nonce", bytes(binding.nonce)),
        ("context", bytes(binding.context)),
    ]);
    let shares = answer.await;
    let share = |index| {
        shares.value().unchecked_ref::<Array>().get(index).unchecked_into::<Uint8Array>().to_vec()
    };
    Shares { public: share(0), inputs: vec![share(1).into(), share(2).into()] }
}
