//! What `js/dap.ts` calls.

mod answer;
mod config;
mod delivery;
mod joining;
mod keys;
mod measurement;
mod options;
mod sealing;
mod upload;
mod vdaf;

use alloc::rc::Rc;

use wasm_bindgen::prelude::*;

use self::options::Settings;
use super::exchange::Incoming;
use super::output::{bytes, object};
use super::{now, rng};
use crate::dap::Attempts;
use crate::dap::buckets::Buckets;
use crate::dap::messages::{Aggregator, ReportId, Time};
use crate::prelude::*;
use crate::{ErrorKind, Result, dap, ensure};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type { Report } from "../dap/types.js";"#;

#[wasm_bindgen]
pub struct Task {
    core: Rc<dap::Task>,
    settings: Settings,
    /// For a histogram whose measurement is not an index.
    buckets: Option<Buckets>,
}

#[wasm_bindgen]
impl Task {
    pub fn create(options: JsValue) -> Result<Self> {
        let options = options::for_task(options)?;
        let id = options::task_id(&options.get("id")?)?;
        let draft = config::draft(&options)?;
        let core = if draft.binds_task {
            ensure!(
                !options.get("info")?.value().is_undefined(),
                InvalidArgument,
                "{} needs the task's whole configuration: info, minBatchSize and batchMode too",
                draft.name
            );
            dap::Task::configured(id, &config::task_config(&options)?)
        } else {
            dap::Task::new(id, config::parameters(&options)?)
        }?;
        config::require_two_servers(core.parameters())?;
        let buckets = vdaf::buckets(&options.get("vdaf")?)?;
        Ok(Self { core: core.into(), settings: Settings::read(&options)?, buckets })
    }

    pub fn join(config: JsValue, options: JsValue) -> Result<Self> {
        let options = options::for_joining(options)?;
        let policy = joining::policy(&options.get("policy")?)?;
        let advertise = joining::advertise(&options.get("advertise")?)?;
        let (settings, encoded) = (Settings::read(&options)?, config::encoded(config, &options)?);
        let core = dap::Task::join(&encoded, &policy, advertise, this_second())?;
        config::require_two_servers(core.parameters())
            .map_err(|error| error.recast(ErrorKind::InvalidArgument, ErrorKind::Policy))?;
        Ok(Self { core: core.into(), settings, buckets: None })
    }

    #[wasm_bindgen(getter, unchecked_return_type = "string")]
    pub fn id(&self) -> JsValue {
        self.core.id().to_string().into()
    }

    /// As it is on the wire.
    pub fn vdaf(&self) -> JsValue {
        vdaf::describe(&self.core.parameters().vdaf)
    }

    /// Where the store keeps what.
    #[wasm_bindgen(
        getter,
        js_name = recordNames,
        unchecked_return_type = "Record<'leaderKey' | 'helperKey' | 'queue' | 'history' | 'pause', string>"
    )]
    pub fn record_names(&self) -> JsValue {
        let task = &self.core;
        object(&[
            ("leaderKey", task.key_record_name(Aggregator::Leader).into()),
            ("helperKey", task.key_record_name(Aggregator::Helper).into()),
            ("queue", task.queue_prefix().into()),
            ("history", task.history_record_name().into()),
            ("pause", task.pause_record_name().into()),
        ])
    }
}

fn this_second() -> Time {
    Time(now().as_secs())
}

fn report(id: ReportId, encoded: &[u8]) -> JsValue {
    object(&[("id", id.to_string().into()), ("bytes", bytes(encoded))])
}

/// In seconds.
fn next_delay(attempts: &mut Attempts, incoming: Option<Incoming>) -> Result<Option<f64>> {
    let answer = answer::read(incoming)?;
    Ok(attempts.next_delay(answer.as_ref(), now(), &mut rng()?).map(|delay| delay.as_secs_f64()))
}
