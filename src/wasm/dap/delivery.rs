//! What `js/dap/delivery.ts` and `js/dap/queue.ts` call.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::upload::Upload;
use super::{Task, report};
use crate::Result;
use crate::dap::delivery::{self, Fate, History, Step};
use crate::dap::queue;
use crate::dap::upload::Verdict;
use crate::prelude::*;
use crate::wasm::output::{array, bytes, object};
use crate::wasm::rng;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export type Step =
  | { kind: "read"; position: number }
  | { kind: "upload"; batch: number[]; mustSave: boolean }
  | { kind: "sleep"; seconds: number }
  | { kind: "wait" | "probe" | "done" };
"#;

#[wasm_bindgen]
impl Task {
    #[wasm_bindgen(js_name = queueCapacity)]
    pub fn queue_capacity(&self, record_size: usize, history: &Uint8Array) -> usize {
        queue::capacity(self.settings.max_queued_reports, record_size, &read_history(history))
    }

    #[wasm_bindgen(js_name = readQueued, unchecked_return_type = "Report | undefined")]
    pub fn read_queued(&self, record: &Uint8Array) -> Result<JsValue> {
        Ok(self
            .core
            .read_queued(&record.to_vec())?
            .map(|queued| report(queued.id, queued.bytes))
            .into())
    }

    /// For the queue's reports in these slots, or else for so many that the caller holds.
    pub fn delivery(&self, slots: &[u32], history: &Uint8Array, is_queue: bool) -> Delivery {
        let (draft, retries) = (self.core.parameters().draft, self.settings.retries);
        let history = is_queue.then(|| read_history(history));
        let mut delivery = delivery::Delivery::new(draft, retries, slots, history);
        if self.settings.is_relayed {
            delivery.set_relayed();
        }
        Delivery(delivery)
    }
}

#[wasm_bindgen(js_name = queueRecord, unchecked_return_type = "Uint8Array")]
pub fn queue_record(report: &Uint8Array) -> JsValue {
    bytes(&queue::to_record(&report.to_vec()))
}

fn read_history(record: &Uint8Array) -> History {
    History::read(&record.to_vec())
}

#[wasm_bindgen]
pub struct Delivery(delivery::Delivery);

#[wasm_bindgen]
impl Delivery {
    #[wasm_bindgen(unchecked_return_type = "Step")]
    pub fn step(&mut self) -> Result<JsValue> {
        let kind = |name: &str| ("kind", name.into());
        Ok(match self.0.next(&mut rng()?) {
            Step::Read(position) => object(&[kind("read"), ("position", position.into())]),
            Step::Upload(batch) => {
                let must_save = self.0.must_save().into();
                object(&[kind("upload"), ("batch", array(batch)), ("mustSave", must_save)])
            }
            Step::Sleep(wait) => object(&[kind("sleep"), ("seconds", wait.as_secs_f64().into())]),
            Step::Wait => object(&[kind("wait")]),
            Step::Probe => object(&[kind("probe")]),
            Step::Done => object(&[kind("done")]),
        })
    }

    /// `encoded` is empty if there is no report to send.
    pub fn read(&mut self, task: &Task, position: usize, encoded: &Uint8Array) {
        let encoded = encoded.to_vec();
        let report = task.core.read_report(&encoded).ok();
        self.0.read(position, report.map(|report| (report.header.id, encoded.len())));
    }

    pub fn probed(&mut self, status: Option<u16>) {
        self.0.probed(status);
    }

    /// The history to store in place of this one.
    #[wasm_bindgen(unchecked_return_type = "Uint8Array | undefined")]
    pub fn save(
        &self,
        #[wasm_bindgen(unchecked_param_type = "number[]")] batch: &[usize],
        history: &Uint8Array,
    ) -> JsValue {
        let mut history = read_history(history);
        self.0.save(batch, &mut history);
        history.to_record().as_deref().map(bytes).into()
    }

    /// Gives the positions of the reports that have just got through.
    #[wasm_bindgen(unchecked_return_type = "number[]")]
    pub fn hear(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "number[]")] batch: &[usize],
        upload: &Upload,
    ) -> JsValue {
        let verdicts: Vec<_> = upload.outcomes.iter().map(|outcome| outcome.verdict).collect();
        array(self.0.hear(batch, &verdicts, upload.core.attempts.may_have_arrived()))
    }

    /// Ends an upload that could not start, as we have opted out of the task.
    pub fn abandon(&mut self, #[wasm_bindgen(unchecked_param_type = "number[]")] batch: &[usize]) {
        self.0.hear(batch, &vec![Verdict::Refused; batch.len()], false);
    }

    #[wasm_bindgen(
        unchecked_return_type = "{ fates: [number, 'delivered' | 'refused' | 'givenUp'][]; history?: Uint8Array }"
    )]
    pub fn conclude(&self, history: &Uint8Array) -> JsValue {
        let (fates, history) = self.0.conclude(&read_history(history));
        let describe = |(position, fate)| {
            let name = match fate {
                Fate::Delivered => "delivered",
                Fate::Refused => "refused",
                Fate::GivenUp => "givenUp",
            };
            array([JsValue::from(position), name.into()])
        };
        object(&[
            ("fates", array(fates.into_iter().map(describe))),
            ("history", history.to_record().as_deref().map(bytes).into()),
        ])
    }
}
