//! What `js/dap/keys.ts` calls.

#![expect(clippy::float_cmp, reason = "in the code that wasm-bindgen generates for `Role`")]

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::{Task, answer, next_delay};
use crate::Result;
use crate::cache::Freshness;
use crate::dap::Attempts;
use crate::dap::key_cache::KeyPlan;
use crate::dap::messages::Aggregator;
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::now;
use crate::wasm::output::{bytes, object};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export type KeyPlan =
  | { kind: "use"; config: Uint8Array }
  | { kind: "refresh"; fallback: Uint8Array; seconds: number }
  | { kind: "fetch" };
"#;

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
impl Task {
    #[wasm_bindgen(js_name = pinnedKey, unchecked_return_type = "Uint8Array | undefined")]
    pub fn pinned_key(&self, role: Role) -> JsValue {
        self.settings.pinned_keys.as_ref().map(|keys| bytes(&keys[role as usize])).into()
    }

    /// A request that can be done without is not retried.
    #[wasm_bindgen(js_name = keyRequest)]
    pub fn key_request(&self, role: Role, is_needed: bool) -> KeyRequest {
        let retries = if is_needed { self.settings.retries } else { 0 };
        let names_task = self.settings.names_task_in_key_requests;
        KeyRequest(self.core.key_request(role.into(), names_task, retries))
    }

    /// The key, and its record if it may be kept.
    #[wasm_bindgen(
        js_name = readKey,
        unchecked_return_type = "{ config: Uint8Array; record?: Uint8Array }"
    )]
    pub fn read_key(&self, role: Role, incoming: &Incoming) -> Result<JsValue> {
        let answer = answer::with_problem(incoming.read_secure()?);
        answer.require_key(role.into(), &self.settings.kems, now())?;
        let config = &answer.response.body;
        let record = Freshness::of(&answer.response, now()).to_record(config);
        Ok(object(&[("config", bytes(config)), ("record", record.as_deref().map(bytes).into())]))
    }

    #[wasm_bindgen(js_name = planKey, unchecked_return_type = "KeyPlan")]
    pub fn plan_key(&self, record: &Uint8Array) -> JsValue {
        let kind = |name: &str| ("kind", name.into());
        match KeyPlan::new(&record.to_vec(), &self.settings.kems, now()) {
            KeyPlan::Use(config) => object(&[kind("use"), ("config", bytes(config))]),
            KeyPlan::Refresh { fallback, timeout } => object(&[
                kind("refresh"),
                ("fallback", bytes(fallback)),
                ("seconds", timeout.as_secs_f64().into()),
            ]),
            KeyPlan::Fetch => object(&[kind("fetch")]),
        }
    }
}

#[wasm_bindgen]
pub struct KeyRequest(Attempts);

#[wasm_bindgen]
impl KeyRequest {
    #[wasm_bindgen(getter)]
    pub fn request(&self) -> Outgoing {
        self.0.request().into()
    }

    #[wasm_bindgen(js_name = nextDelay)]
    pub fn next_delay(&mut self, answer: Option<Incoming>) -> Result<Option<f64>> {
        next_delay(&mut self.0, answer)
    }
}
