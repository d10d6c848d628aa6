//! What `js/dap/leader.ts` and `js/dap/queue.ts` call.

use wasm_bindgen::prelude::*;

use super::{Task, next_delay, report, this_second};
use crate::Result;
use crate::dap::queue;
use crate::dap::upload::{self, Refusal, Remedy};
use crate::prelude::*;
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::input::Input;
use crate::wasm::output::{array, object};

#[wasm_bindgen]
impl Task {
    /// A checked copy of a report that the caller kept.
    #[wasm_bindgen(js_name = readReport, unchecked_return_type = "Report")]
    pub fn read_report(&self, given: JsValue) -> Result<JsValue> {
        let bytes = Input::new(given, "report").get("bytes")?.bytes()?;
        Ok(report(self.core.read_report(&bytes)?.header.id, &bytes))
    }

    #[wasm_bindgen(js_name = fitsOneUpload)]
    pub fn fits_one_upload(&self, reports: usize, bytes: usize) -> bool {
        self.core.fits_one_upload(reports, bytes)
    }

    pub fn upload(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Report[]")] reports: JsValue,
    ) -> Result<Upload> {
        self.core.require_opted_in(this_second())?;
        let reports = Input::new(reports, "reports").items()?;
        let encoded = reports.iter().map(|one| one.get("bytes")?.bytes());
        self.core.upload(&encoded.collect::<Result<Vec<_>>>()?, self.settings.retries).map(Upload)
    }

    #[wasm_bindgen(getter, js_name = queuePrefix)]
    pub fn queue_prefix(&self) -> String {
        self.core.queue_prefix()
    }

    #[wasm_bindgen(js_name = queueCapacity)]
    pub fn queue_capacity(&self, record_size: usize) -> usize {
        queue::capacity(self.settings.max_queued_reports, record_size)
    }

    #[wasm_bindgen(js_name = readQueued, unchecked_return_type = "Report | undefined")]
    pub fn read_queued(&self, record: &[u8]) -> Result<JsValue> {
        Ok(self.core.read_queued(record)?.map(|queued| report(queued.id, queued.bytes)).into())
    }
}

#[wasm_bindgen(js_name = queueRecord)]
pub fn queue_record(report: &[u8]) -> Vec<u8> {
    queue::to_record(report)
}

#[wasm_bindgen]
pub struct Upload(upload::Upload);

#[wasm_bindgen]
impl Upload {
    #[wasm_bindgen(getter)]
    pub fn request(&self) -> Outgoing {
        self.0.attempts.request().into()
    }

    #[wasm_bindgen(js_name = nextDelay)]
    pub fn next_delay(&mut self, answer: Option<Incoming>) -> Result<Option<f64>> {
        next_delay(&mut self.0.attempts, answer)
    }

    /// For each report, nothing if the Leader has it.
    #[wasm_bindgen(unchecked_return_type = "(Refusal | undefined)[]")]
    pub fn verdicts(&self, answer: &Incoming) -> Result<JsValue> {
        Ok(array(
            self.0.verdicts(&answer.read()?)?.into_iter().map(|verdict| verdict.map(describe)),
        ))
    }
}

fn describe(Refusal { error, stale_key, remedy }: Refusal) -> JsValue {
    let remedy = remedy.map(|remedy| match remedy {
        Remedy::Later => "later",
        Remedy::Alone => "alone",
        Remedy::Reseal => "reseal",
    });
    object(&[("error", error.into()), ("staleKey", stale_key.into()), ("remedy", remedy.into())])
}
