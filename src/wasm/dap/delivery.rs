//! What `js/dap/delivery.ts` and `js/dap/queue.ts` call.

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

#[wasm_bindgen]
impl Task {
    #[wasm_bindgen(js_name = queueCapacity)]
    pub fn queue_capacity(&self, record_size: usize, history: &[u8]) -> usize {
        queue::capacity(self.settings.max_queued_reports, record_size, &History::read(history))
    }

    #[wasm_bindgen(js_name = readQueued, unchecked_return_type = "Report | undefined")]
    pub fn read_queued(&self, record: &[u8]) -> Result<JsValue> {
        Ok(self.core.read_queued(record)?.map(|queued| report(queued.id, queued.bytes)).into())
    }

    /// For the queue's reports in these slots, or else for so many that the caller holds.
    pub fn delivery(&self, slots: &[u32], history: &[u8], is_queue: bool) -> Delivery {
        let (draft, retries) = (self.core.parameters().draft, self.settings.retries);
        let history = is_queue.then(|| History::read(history));
        let mut delivery = delivery::Delivery::new(draft, retries, slots, history);
        if self.settings.is_relayed {
            delivery.set_relayed();
        }
        Delivery(delivery)
    }
}

#[wasm_bindgen(js_name = queueRecord)]
pub fn queue_record(report: &[u8]) -> Vec<u8> {
    queue::to_record(report)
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
    pub fn read(&mut self, task: &Task, position: usize, encoded: &[u8]) {
        let report = task.core.read_report(encoded).ok();
        self.0.read(position, report.map(|report| (report.header.id, encoded.len())));
    }

    pub fn probed(&mut self, status: Option<u16>) {
        self.0.probed(status);
    }

    /// The history to store in place of this one.
    pub fn save(
        &self,
        #[wasm_bindgen(unchecked_param_type = "number[]")] batch: &[usize],
        history: &[u8],
    ) -> Option<Vec<u8>> {
        let mut history = History::read(history);
        self.0.save(batch, &mut history);
        history.to_record()
    }

    /// Gives the positions of the reports that have just got through.
    #[wasm_bindgen(unchecked_return_type = "number[]")]
    pub fn hear(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "number[]")] batch: &[usize],
        upload: &Upload,
    ) -> JsValue {
        let verdicts: Vec<_> = upload.outcomes.iter().map(|outcome| outcome.verdict).collect();
        array(self.0.hear(batch, &verdicts, upload.core.attempts.in_doubt()))
    }

    /// Ends an upload that could not start, as we have opted out of the task.
    pub fn abandon(&mut self, #[wasm_bindgen(unchecked_param_type = "number[]")] batch: &[usize]) {
        self.0.hear(batch, &vec![Verdict::Refused; batch.len()], false);
    }

    #[wasm_bindgen(
        unchecked_return_type = "{ fates: [number, 'delivered' | 'refused' | 'givenUp'][]; history?: Uint8Array }"
    )]
    pub fn conclude(&self, history: &[u8]) -> JsValue {
        let (fates, history) = self.0.conclude(&History::read(history));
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
