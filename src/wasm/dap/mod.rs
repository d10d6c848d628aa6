//! What `js/dap.ts` calls.

#![expect(clippy::float_cmp, reason = "in the code that wasm-bindgen generates for `Role`")]

mod options;

use wasm_bindgen::prelude::*;

use self::options::JsMeasurement;
use super::exchange::{Incoming, Outgoing};
use super::input::Input;
use super::output::{bytes, object};
use super::{now, rng};
use crate::dap::keys::AggregatorKey;
use crate::dap::messages::Aggregator;
use crate::dap::upload::{self, Verdict};
use crate::{Result, dap};

#[wasm_bindgen(
    js_name = encodeTaskConfig,
    unchecked_return_type = "{ bytes: Uint8Array<ArrayBuffer>; header: string; taskId: string }"
)]
pub fn encode_task_config(config: JsValue) -> Result<JsValue> {
    let encoded = options::task_config(&Input::options(config, options::TASK)?)?.encode()?;
    Ok(object(&[
        ("bytes", bytes(encoded.as_bytes())),
        ("header", encoded.header().into()),
        ("taskId", encoded.task_id().to_string().into()),
    ]))
}

#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Role {
    Leader,
    Helper,
}

impl From<Role> for Aggregator {
    fn from(role: Role) -> Self {
        match role {
            Role::Leader => Self::Leader,
            Role::Helper => Self::Helper,
        }
    }
}

#[wasm_bindgen]
pub struct Task {
    core: dap::Task,
    pinned_keys: Option<[AggregatorKey; 2]>,
    retries: u32,
}

#[wasm_bindgen]
impl Task {
    #[wasm_bindgen(constructor)]
    pub fn new(options: JsValue) -> Result<Self> {
        let options = Input::options(options, options::TASK)?;
        let parameters = options::parameters(&options)?;
        Ok(Self {
            core: dap::Task::new(options::task_id(&options.get("id")?)?, parameters)?,
            pinned_keys: options.get("hpkeConfigs")?.optional(options::pinned_keys)?,
            retries: options::retries(&options.get("retries")?)?,
        })
    }

    #[wasm_bindgen(getter)]
    pub fn id(&self) -> String {
        self.core.id().to_string()
    }

    #[wasm_bindgen(js_name = pinnedKey)]
    pub fn pinned_key(&self, role: Role) -> Option<Key> {
        let key = self.pinned_keys.as_ref()?[role as usize].clone();
        Some(Key { key, fresh_seconds: f64::INFINITY })
    }

    #[wasm_bindgen(js_name = keyRequest)]
    pub fn key_request(&self, role: Role) -> Outgoing {
        (&self.core.key_request(role.into())).into()
    }

    pub fn prepare(&self, measurement: JsValue, options: JsValue) -> Result<Unsealed> {
        let (time, extensions) = options::report(options)?;
        self.core.prepare(&JsMeasurement(measurement), time, extensions).map(Unsealed)
    }

    #[wasm_bindgen(unchecked_return_type = "{ id: string; bytes: Uint8Array<ArrayBuffer> }")]
    pub fn seal(&self, unsealed: &Unsealed, leader: &Key, helper: &Key) -> Result<JsValue> {
        let (id, report) = self.core.seal(&unsealed.0, &leader.key, &helper.key, &mut rng()?)?;
        Ok(object(&[("id", id.to_string().into()), ("bytes", bytes(&report))]))
    }

    #[wasm_bindgen(js_name = uploadRequest)]
    pub fn upload_request(&self, report: JsValue) -> Result<Outgoing> {
        let report = Input::new(report, "report").get("bytes")?.bytes()?;
        Ok((&self.core.upload_request(report)?).into())
    }

    pub fn attempts(&self) -> Attempts {
        Attempts(upload::Attempts::new(self.retries))
    }
}

/// Holds a measurement, so the glue frees it, and thereby wipes it, as soon as it can.
#[wasm_bindgen]
pub struct Unsealed(dap::Unsealed);

#[wasm_bindgen]
pub struct Key {
    key: AggregatorKey,
    #[wasm_bindgen(readonly, js_name = freshSeconds)]
    pub fresh_seconds: f64,
}

#[wasm_bindgen]
impl Key {
    #[wasm_bindgen(constructor)]
    pub fn new(role: Role, answer: &Incoming) -> Result<Self> {
        let response = answer.read()?;
        let key = AggregatorKey::fetched(role.into(), &response)?;
        Ok(Self { key, fresh_seconds: response.freshness().as_secs_f64() })
    }
}

#[wasm_bindgen]
pub struct Attempts(upload::Attempts);

#[wasm_bindgen]
impl Attempts {
    /// In seconds.
    #[wasm_bindgen(js_name = nextDelay)]
    pub fn next_delay(&mut self, answer: Option<Incoming>) -> Result<Option<f64>> {
        let response = answer.map(|answer| answer.read()).transpose()?;
        let delay = self.0.next_delay(response.as_ref(), now(), &mut rng()?);
        Ok(delay.map(|delay| delay.as_secs_f64()))
    }

    /// Nothing if the upload was accepted. A refusal other than for a stale key is thrown.
    #[wasm_bindgen(unchecked_return_type = "{ error: unknown; mayReseal: boolean } | undefined")]
    pub fn verdict(&self, answer: &Incoming) -> Result<JsValue> {
        match self.0.verdict(&answer.read()?) {
            Verdict::Accepted => Ok(JsValue::UNDEFINED),
            Verdict::StaleKey { error, may_reseal } => {
                Ok(object(&[("error", error.into()), ("mayReseal", may_reseal.into())]))
            }
            Verdict::Refused(error) => Err(error),
        }
    }
}
