//! The arguments of `veilkit/dap`, read into the core's types.

use js_sys::{Array, ArrayBuffer, Reflect};
use wasm_bindgen::JsValue;

use crate::dap::keys::AggregatorKey;
use crate::dap::messages::{Extension, Extensions, Id, TaskId, Time};
use crate::dap::taskprov::{BatchMode, TaskConfig};
use crate::dap::{Draft, Endpoint, TaskParameters, VdafConfig};
use crate::url::HttpUrl;
use crate::vdaf::{Circuit, Measurement};
use crate::wasm::input::{Input, exact_integer, member};
use crate::wasm::now;
use crate::{Result, bail, bounded, ensure, text};

/// One object may serve `createTask` and `encodeTaskConfig`, so each allows the other's options.
#[rustfmt::skip]
pub(super) const TASK: &[&str] = &[
    "id", "draft", "leader", "helper", "timePrecisionSeconds", "vdaf",
    "hpkeConfigs", "headers", "retries", "fetch", "timeoutSeconds",
    "info", "minBatchSize", "batchMode", "maxBatchQueryCount", "expiration",
];

pub(super) fn task_id(id: &Input) -> Result<TaskId> {
    let bytes = id.bytes_or(text::from_base64url)?.and_then(|bytes| bytes.try_into().ok());
    bytes.map(Id).ok_or_else(|| id.must_be(&"32 bytes, or 32 bytes in base64url (43 characters)"))
}

pub(super) fn parameters(task: &Input) -> Result<TaskParameters> {
    Ok(TaskParameters {
        draft: Draft::named(&task.get("draft")?.string()?)?,
        leader: endpoint(&task.get("leader")?)?,
        helper: endpoint(&task.get("helper")?)?,
        time_precision: task.get("timePrecisionSeconds")?.integer()?,
        vdaf: vdaf(&task.get("vdaf")?)?,
    })
}

pub(super) fn task_config(task: &Input) -> Result<TaskConfig> {
    let info = task.get("info")?;
    let query_count = task.get("maxBatchQueryCount")?.optional(Input::integer)?;
    Ok(TaskConfig {
        parameters: parameters(task)?,
        info: info
            .bytes_or(|text| Some(text.into()))?
            .ok_or_else(|| info.must_be(&"a string or bytes"))?,
        min_batch_size: task.get("minBatchSize")?.integer()?,
        batch_mode: batch_mode(&task.get("batchMode")?)?,
        max_batch_query_count: query_count.unwrap_or(bounded::Positive16::MIN),
        expiration: Time(task.get("expiration")?.seconds_since_epoch()?),
    })
}

/// The Leader's key, then the Helper's.
pub(super) fn pinned_keys(configs: &Input) -> Result<[AggregatorKey; 2]> {
    configs.allow_only(&["leader", "helper"])?;
    let key = |role| {
        let config = configs.get(role)?;
        config.blame(AggregatorKey::pinned(&config.bytes()?))
    };
    Ok([key("leader")?, key("helper")?])
}

pub(super) fn retries(retries: &Input) -> Result<u32> {
    let count = retries.optional(Input::integer::<0, 0xffff_ffff>)?;
    Ok(count.map_or(3, |count| u32::from_be_bytes(count.to_be_bytes())))
}

pub(super) fn report(options: JsValue) -> Result<(Time, Extensions)> {
    let options = Input::options(options, &["time", "extensions", "signal"])?;
    let time = options.get("time")?.optional(Input::seconds_since_epoch)?;
    let items = options.get("extensions")?.optional(Input::items)?.unwrap_or_default();
    let extensions = items.iter().map(extension).collect::<Result<Vec<_>>>()?;
    Ok((Time(time.unwrap_or_else(|| now().as_secs())), Extensions::new(&extensions)?))
}

/// The platform must be able to fetch the URL, but it is kept as written: taskprov hashes it.
fn endpoint(url: &Input) -> Result<Endpoint> {
    url.url()?;
    url.blame(HttpUrl::parse(&url.url_text()?).and_then(Endpoint::new))
}

fn vdaf(vdaf: &Input) -> Result<VdafConfig> {
    let kind = vdaf.get("type")?;
    let length = || vdaf.get("length")?.integer();
    let bits = || vdaf.get("bits")?.integer();
    let chunk_length = || vdaf.get("chunkLength")?.integer();
    let (config, known): (_, &[&str]) = match kind.string()?.as_str() {
        "count" => (VdafConfig::Prio3(Circuit::Count), &["type"]),
        "sum" => (VdafConfig::Prio3(Circuit::Sum { bits: bits()? }), &["type", "bits"]),
        "sumVec" => (
            VdafConfig::Prio3(Circuit::SumVec {
                length: length()?,
                bits: bits()?,
                chunk_length: chunk_length()?,
            }),
            &["type", "length", "bits", "chunkLength"],
        ),
        "histogram" => (
            VdafConfig::Prio3(Circuit::Histogram {
                length: length()?,
                chunk_length: chunk_length()?,
            }),
            &["type", "length", "chunkLength"],
        ),
        "poplar1" => {
            (VdafConfig::Poplar1 { bits: vdaf.get("bits")?.integer()? }, &["type", "bits"])
        }
        "sumVecField64MultiproofHmacSha256Aes128" => (
            VdafConfig::SumVecMultiproof {
                length: length()?,
                bits: bits()?,
                chunk_length: chunk_length()?,
                proofs: vdaf.get("proofs")?.integer()?,
            },
            &["type", "length", "bits", "chunkLength", "proofs"],
        ),
        name @ ("multihotCountVec" | "l1BoundSum") => {
            bail!(Unsupported, "dap-09 has no {name}: use count, sum, sumVec or histogram")
        }
        _ => return Err(kind.must_be(&"count, sum, sumVec or histogram")),
    };
    vdaf.allow_only(known)?;
    Ok(config)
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

fn extension(extension: &Input) -> Result<Extension> {
    extension.allow_only(&["type", "data", "public"])?;
    let is_public = extension.get("public")?.optional(Input::boolean)? == Some(true);
    ensure!(!is_public, InvalidArgument, "dap-09 has no public extensions");
    let extension_type = extension.get("type")?.integer::<0, 0xffff>()?;
    Ok(Extension {
        extension_type: u16::from_be_bytes(extension_type.to_be_bytes()),
        data: extension.get("data")?.bytes()?,
    })
}

/// A boolean, a number, a bigint, or an array or typed array of numbers and bigints.
pub(super) struct JsMeasurement(pub(super) JsValue);

impl Measurement for JsMeasurement {
    fn boolean(&self) -> Option<bool> {
        self.0.as_bool()
    }

    fn integer(&self) -> Option<u128> {
        match self.0.as_f64() {
            Some(number) => exact_integer(number).map(u128::from),
            None => self.0.is_bigint().then(|| self.0.clone().try_into().ok())?,
        }
    }

    fn length(&self) -> Option<usize> {
        let is_vector = Array::is_array(&self.0) || ArrayBuffer::is_view(&self.0);
        is_vector.then(|| member(&self.0, "length")?.try_into().ok())?
    }

    fn element(&self, index: usize) -> Option<u128> {
        Self(Reflect::get_u32(&self.0, index.try_into().ok()?).ok()?).integer()
    }
}
