//! What `js/dap/leader.ts` calls.

#![expect(clippy::float_cmp, reason = "in the code that wasm-bindgen generates for `Purpose`")]

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::keys::Role;
use super::{Task, answer, next_delay, report, this_second};
use crate::Result;
use crate::dap::key_cache::{self, StoredKey};
use crate::dap::pause;
use crate::dap::upload::{self, Outcome};
use crate::prelude::*;
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::input::Input;
use crate::wasm::now;
use crate::wasm::output::{array, bytes, object};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r"
export interface Heard {
  /** For each report, what went wrong, if an answer came and says that anything did. */
  errors: unknown[];
  /** A report under new keys is to take the first one's place. */
  needsResealing: boolean;
  hasKeyNews: boolean;
  /** The record of a `Retry-After`. */
  pause?: Uint8Array;
}
";

#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Purpose {
    Send,
    SendResealed,
    UploadKept,
    Deliver,
}

impl From<Purpose> for upload::Purpose {
    fn from(purpose: Purpose) -> Self {
        match purpose {
            Purpose::Send => Self::Send,
            Purpose::SendResealed => Self::SendResealed,
            Purpose::UploadKept => Self::UploadKept,
            Purpose::Deliver => Self::Deliver,
        }
    }
}

#[wasm_bindgen]
impl Task {
    /// A checked copy of a report that the caller kept.
    #[wasm_bindgen(js_name = readReport, unchecked_return_type = "Report")]
    pub fn read_report(&self, given: JsValue) -> Result<JsValue> {
        let bytes = Input::new(given, "report").get("bytes")?.bytes()?;
        Ok(report(self.core.read_report(&bytes)?.header.id, &bytes))
    }

    pub fn upload(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Report[]")] reports: JsValue,
        purpose: Purpose,
    ) -> Result<Upload> {
        self.core.require_opted_in(this_second())?;
        let encoded = Input::new(reports, "reports").each(|one| one.get("bytes")?.bytes())?;
        let mut core = self.core.upload(&encoded, purpose.into(), self.settings.retries)?;
        core.is_relayed = self.settings.is_relayed;
        Ok(Upload {
            core,
            outcomes: Vec::new(),
            has_pinned_keys: self.settings.pinned_keys.is_some(),
        })
    }
}

/// Why nothing is to be sent now, if the pause lasts.
#[wasm_bindgen(js_name = checkPause)]
pub fn check_pause(record: &Uint8Array) -> JsValue {
    pause::check(&record.to_vec(), now()).into()
}

/// A request to the Leader, and then what came of it.
#[wasm_bindgen]
pub struct Upload {
    pub(super) core: upload::Upload,
    pub(super) outcomes: Vec<Outcome>,
    has_pinned_keys: bool,
}

#[wasm_bindgen]
impl Upload {
    #[wasm_bindgen(getter)]
    pub fn request(&self) -> Outgoing {
        self.core.attempts.request().into()
    }

    #[wasm_bindgen(js_name = nextDelay)]
    pub fn next_delay(&mut self, answer: Option<Incoming>) -> Result<Option<f64>> {
        next_delay(&mut self.core.attempts, answer)
    }

    /// Takes the last answer, if one came.
    #[wasm_bindgen(unchecked_return_type = "Heard")]
    pub fn hear(&mut self, incoming: Option<Incoming>) -> Result<JsValue> {
        self.outcomes = self.core.outcomes(answer::read(incoming)?.as_ref(), now());
        let (first, fetches_keys) = (&self.outcomes[0], !self.has_pinned_keys);
        let has_key_news = key_cache::news(&self.outcomes, None).is_some();
        Ok(object(&[
            ("errors", array(self.outcomes.iter().map(|outcome| outcome.error.clone()))),
            ("needsResealing", (fetches_keys && self.core.needs_resealing(first)).into()),
            ("hasKeyNews", (fetches_keys && has_key_news).into()),
            ("pause", pause::to_record(first, now()).as_deref().map(bytes).into()),
        ]))
    }

    /// What is to stand in place of an aggregator's `record`, given the Leader's.
    #[wasm_bindgen(js_name = revisedKey, unchecked_return_type = "Uint8Array | undefined")]
    pub fn revised_key(&self, role: Role, record: &Uint8Array, leaders: &Uint8Array) -> JsValue {
        let news =
            key_cache::news(&self.outcomes, StoredKey::read(&leaders.to_vec(), now()).as_ref());
        match StoredKey::read(&record.to_vec(), now()).zip(news) {
            Some((key, news)) => {
                key_cache::revise(&key, role.into(), news).as_deref().map(bytes).into()
            }
            None => record.into(),
        }
    }
}
