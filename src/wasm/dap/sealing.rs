//! What `js/dap/sealing.ts` calls.

use alloc::rc::Rc;

use wasm_bindgen::prelude::*;

use super::measurement::JsMeasurement;
use super::{Task, options, report, this_second};
use crate::Result;
use crate::dap::keys::AggregatorKey;
use crate::dap::{self, Unsharded};
use crate::hpke::Curve;
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::vdaf::Shares;
use crate::wasm::output::bytes;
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

    /// Takes each aggregator's encoded keys. Its result is a `Report`.
    pub fn seal(
        &self,
        unsealed: &Unsealed,
        leader: &[u8],
        helper: &[u8],
        has_x_wing: bool,
    ) -> Result<Coroutine> {
        let (task, unsealed) = (self.core.clone(), unsealed.0.clone());
        let mut usable = self.settings.kems.clone();
        usable.retain(|&kem| has_x_wing || kem != Curve::XWing);
        let keys =
            [AggregatorKey::choose(leader, &usable)?, AggregatorKey::choose(helper, &usable)?];
        Ok(Coroutine::new(async move |platform: Platform| {
            let mut rng = rng()?;
            let unsharded = task.begin_report(&unsealed, &mut rng);
            let shares = match unsharded.shard(&mut rng) {
                Some(shares) => shares,
                None => shard_elsewhere(&unsharded, &platform).await?,
            };
            let (id, bytes) = unsharded.seal(shares, &keys, &platform).await?;
            Ok(report(id, &bytes))
        }))
    }
}

/// For a VDAF that this wasm file lacks. See `parts/vdafs.rs`.
async fn shard_elsewhere(unsharded: &Unsharded<'_>, platform: &Platform) -> Result<Shares> {
    let (parameters, binding) = (unsharded.parameters(), unsharded.binding());
    let values: Vec<u8> =
        parameters.vdaf.values().iter().flat_map(|value| value.to_be_bytes()).collect();
    let answer = platform.ask(&[
        ("asks", "shard".into()),
        ("draft", parameters.draft.name.into()),
        ("vdaf", parameters.vdaf.vdaf_type().name().into()),
        ("values", bytes(&values)),
        ("bits", bytes(unsharded.measurement().as_bits())),
        ("nonce", bytes(binding.nonce)),
        ("context", bytes(binding.context)),
    ]);
    let mut inputs = answer.await.each(|share| share.bytes().map(SecretVec::from))?;
    Ok(Shares { public: inputs.remove(0).to_vec(), inputs })
}
