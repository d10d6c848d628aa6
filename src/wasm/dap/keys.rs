//! What `js/dap/keys.ts` calls.

#![expect(clippy::float_cmp, reason = "in the code that wasm-bindgen generates for `Role`")]

use wasm_bindgen::prelude::*;

use super::{Task, next_delay};
use crate::Result;
use crate::cache::Freshness;
use crate::dap::Attempts;
use crate::dap::keys::AggregatorKey;
use crate::dap::messages::Aggregator;
use crate::prelude::*;
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::now;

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
    #[wasm_bindgen(js_name = pinnedKey)]
    pub fn pinned_key(&self, role: Role) -> Option<Key> {
        let key = self.settings.pinned_keys.as_ref()?[role as usize].clone();
        Some(Key { core: key, record: None, fresh_seconds: f64::INFINITY })
    }

    #[wasm_bindgen(js_name = keyRecordName)]
    pub fn key_record_name(&self, role: Role) -> String {
        self.core.key_record_name(role.into())
    }

    #[wasm_bindgen(js_name = keyRequest)]
    pub fn key_request(&self, role: Role) -> KeyRequest {
        KeyRequest(self.core.key_request(role.into(), self.settings.retries))
    }

    #[wasm_bindgen(js_name = readKey)]
    pub fn read_key(&self, role: Role, answer: &Incoming) -> Result<Key> {
        let response = answer.read_secure()?;
        let key = self.core.read_key(role.into(), &response)?;
        Ok(Key::fetched(key, Freshness::of(&response, now())))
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

#[wasm_bindgen]
pub struct Key {
    pub(super) core: AggregatorKey,
    /// What to store, if the key may be kept.
    #[wasm_bindgen(readonly, getter_with_clone)]
    pub record: Option<Vec<u8>>,
    #[wasm_bindgen(readonly, js_name = freshSeconds)]
    pub fresh_seconds: f64,
}

#[wasm_bindgen]
impl Key {
    #[wasm_bindgen(js_name = fromRecord)]
    pub fn from_record(record: &[u8]) -> Option<Self> {
        let (freshness, config) = Freshness::from_record(record, now())?;
        Some(Self::fetched(AggregatorKey::decode(config).ok()?, freshness))
    }

    fn fetched(core: AggregatorKey, freshness: Freshness) -> Self {
        let record = freshness.to_record(&core.config);
        Self { core, record, fresh_seconds: freshness.left(now()).as_secs_f64() }
    }
}
