//! A task's configuration, from the caller's object and back into one.

use js_sys::Date;
use wasm_bindgen::prelude::*;

use super::{options, vdaf};
use crate::dap::messages::Time;
use crate::dap::taskprov::{BatchMode, EncodedTaskConfig, TaskConfig};
use crate::dap::{Draft, Endpoint, Lifetime, TaskParameters};
use crate::prelude::*;
use crate::wasm::input::{Input, MAX_MESSAGE_BYTES, MAX_SAFE_INTEGER, resolve_url};
use crate::wasm::output::{bytes, integer, object};
use crate::{Result, ensure};

#[wasm_bindgen(
    js_name = encodeTaskConfig,
    unchecked_return_type = "{ bytes: Uint8Array<ArrayBuffer>; header: string; taskId: string }"
)]
pub fn encode_task_config(config: JsValue) -> Result<JsValue> {
    let config = task_config(&options::for_task(config)?)?;
    config.parameters.check_aggregators()?;
    require_two_servers(&config.parameters)?;
    let encoded = config.encode()?;
    Ok(object(&[
        ("bytes", bytes(encoded.as_bytes())),
        ("header", encoded.header().into()),
        ("taskId", encoded.task_id().to_string().into()),
    ]))
}

#[wasm_bindgen(js_name = decodeTaskConfig)]
pub fn decode_task_config(config: JsValue, options: JsValue) -> Result<JsValue> {
    describe(&encoded(config, &options::for_joining(options)?)?.decode()?)
}

/// A header's value or the bytes, in the draft that `options` names.
pub(super) fn encoded(config: JsValue, options: &Input) -> Result<EncodedTaskConfig> {
    let (config, draft) = (Input::new(config, "the task configuration"), draft(options)?);
    match config.within(MAX_MESSAGE_BYTES)?.value().as_string() {
        Some(header) => EncodedTaskConfig::from_header(draft, &header),
        None if config.is_bytes() => EncodedTaskConfig::from_bytes(draft, config.bytes()?),
        None => Err(config.must_be(&"the value of a dap-taskprov header, or bytes")),
    }
}

pub(super) fn draft(task: &Input) -> Result<&'static Draft> {
    Draft::named(&task.get("draft")?.string()?)
}

pub(super) fn parameters(task: &Input) -> Result<TaskParameters> {
    let draft = draft(task)?;
    let time = |name| task.get(name)?.optional(|date| date.seconds_since_epoch().map(Time));
    Ok(TaskParameters {
        draft,
        leader: endpoint(&task.get("leader")?)?,
        helper: endpoint(&task.get("helper")?)?,
        time_precision: task.get("timePrecisionSeconds")?.integer()?,
        vdaf: vdaf::config(draft, &task.get("vdaf")?)?,
        lifetime: Lifetime { start: time("start")?, expiration: time("expiration")? },
    })
}

pub(super) fn task_config(task: &Input) -> Result<TaskConfig> {
    let (info, query_count) = (task.get("info")?, task.get("maxBatchQueryCount")?);
    Ok(TaskConfig {
        parameters: parameters(task)?,
        info: info
            .bytes_or(|text| Some(text.into()))?
            .ok_or_else(|| info.must_be(&"a string or bytes"))?,
        min_batch_size: task.get("minBatchSize")?.integer_in(1..=MAX_SAFE_INTEGER)?,
        batch_mode: batch_mode(&task.get("batchMode")?)?,
        max_batch_query_count: query_count.optional(|count| count.integer_in(1..=0xffff))?,
    })
}

/// The platform must be able to fetch the URL, but it is kept as written: taskprov hashes it.
pub(super) fn endpoint(url: &Input) -> Result<Endpoint> {
    url.url()?;
    url.blame(Endpoint::parse(&url.url_text()?))
}

/// Refuses URLs that differ as written, and that `fetch` would make one.
pub(super) fn require_two_servers(task: &TaskParameters) -> Result<()> {
    let resolve = |url: &Endpoint| Endpoint::parse(resolve_url(url.as_str(), None)?.as_str());
    resolve(&task.leader)?.require_other_than(&resolve(&task.helper)?)
}

fn batch_mode(mode: &Input) -> Result<BatchMode> {
    let kind = mode.get("type")?;
    match kind.string()?.as_str() {
        "timeInterval" => mode.allow_only(&["type"]).map(|()| BatchMode::TimeInterval),
        "leaderSelected" => {
            mode.allow_only(&["type", "maxBatchSize"])?;
            let max_batch_size = mode.get("maxBatchSize")?.optional(Input::integer)?;
            Ok(BatchMode::LeaderSelected { max_batch_size })
        }
        _ => Err(kind.must_be(&"timeInterval or leaderSelected")),
    }
}

/// The object from which [`task_config`] reads the same values.
fn describe(config: &TaskConfig) -> Result<JsValue> {
    let TaskParameters { draft, leader, helper, time_precision, vdaf, lifetime } =
        &config.parameters;
    let size = config.min_batch_size;
    ensure!(size <= MAX_SAFE_INTEGER, Unsupported, "the task's minBatchSize is too large a number");
    let (mode, max_batch_size) = match config.batch_mode {
        BatchMode::TimeInterval => ("timeInterval", None),
        BatchMode::LeaderSelected { max_batch_size } => ("leaderSelected", max_batch_size),
    };
    let max_batch_size = max_batch_size.map(|size| integer(size.get()));
    Ok(object(&[
        ("draft", draft.name.into()),
        ("info", bytes(&config.info)),
        ("leader", leader.as_str().into()),
        ("helper", helper.as_str().into()),
        ("timePrecisionSeconds", integer(time_precision.get())),
        ("minBatchSize", integer(size)),
        ("batchMode", object(&[("type", mode.into()), ("maxBatchSize", max_batch_size.into())])),
        ("maxBatchQueryCount", config.max_batch_query_count.into()),
        ("start", lifetime.start.map(date).transpose()?.into()),
        ("expiration", lifetime.expiration.map(date).transpose()?.into()),
        ("vdaf", vdaf::describe(vdaf)),
    ]))
}

/// An earlier date in place of one that does not fit would encode to another task.
fn date(Time(seconds): Time) -> Result<Date> {
    const LAST: u64 = 8_640_000_000_000;
    ensure!(
        seconds <= LAST,
        Unsupported,
        "the task ends later than a Date can say, though joinTask takes it"
    );
    Ok(Date::new(&integer(seconds * 1000)))
}
