//! The options of `veilkit/dap` that are not part of a task's configuration.

use wasm_bindgen::JsValue;

use crate::dap::keys::{self, KeyList};
use crate::dap::messages::{Extension, Id, TaskId, Time};
use crate::hpke::Kem;
use crate::prelude::*;
use crate::wasm::input::Input;
use crate::{Result, text};

const SETTINGS: &[&str] = &[
    "hpkeConfigs",
    "kems",
    "nameTaskInKeyRequests",
    "uploadFetch",
    "headers",
    "retries",
    "maxQueuedReports",
    "fetch",
    "store",
    "timeoutSeconds",
];

/// How a task does its work.
pub(super) struct Settings {
    /// The Leader's encoded keys, then the Helper's.
    pub pinned_keys: Option<[Vec<u8>; 2]>,
    pub kems: Vec<Kem>,
    /// Uploads take a way of their own, which may hide the client's address.
    pub is_relayed: bool,
    pub names_task_in_key_requests: Option<bool>,
    pub retries: u32,
    pub max_queued_reports: usize,
}

impl Settings {
    pub(super) fn read(options: &Input) -> Result<Self> {
        let retries = options.get("retries")?.optional(|n| n.integer_in(0..=0xffff_ffff))?;
        let queued = options.get("maxQueuedReports")?.optional(|n| n.integer_in(1..=100_000))?;
        let kems = options.get("kems")?.optional(kems)?.unwrap_or_else(|| Kem::ALL.into());
        let is_relayed = options.has("uploadFetch");
        let names_task = options.get("nameTaskInKeyRequests")?.optional(Input::boolean)?;
        Ok(Self {
            pinned_keys: options.get("hpkeConfigs")?.optional(|keys| pinned_keys(keys, &kems))?,
            kems,
            is_relayed,
            names_task_in_key_requests: names_task.or(is_relayed.then_some(false)),
            retries: retries.unwrap_or(3),
            max_queued_reports: queued.unwrap_or(1000),
        })
    }
}

/// One object may serve `createTask` and `encodeTaskConfig`, so each allows the other's options.
pub(super) fn for_task(options: JsValue) -> Result<Input> {
    let parameters = &["id", "draft", "leader", "helper", "timePrecisionSeconds", "vdaf"];
    let rest = &["info", "minBatchSize", "batchMode", "maxBatchQueryCount", "start", "expiration"];
    Input::options(options, &[parameters, rest, SETTINGS].concat())
}

/// One object may serve `joinTask` and `decodeTaskConfig` too.
pub(super) fn for_joining(options: JsValue) -> Result<Input> {
    Input::options(options, &[&["draft", "policy", "advertise"], SETTINGS].concat())
}

pub(super) fn task_id(id: &Input) -> Result<TaskId> {
    let bytes = id.bytes_or(text::from_base64url)?.and_then(|bytes| bytes.try_into().ok());
    bytes.map(Id).ok_or_else(|| id.must_be(&"32 bytes, or 32 bytes in base64url (43 characters)"))
}

pub(super) fn report(options: JsValue) -> Result<(Option<Time>, Vec<Extension>)> {
    let options = Input::options(options, &["time", "extensions", "signal"])?;
    let time = options.get("time")?.optional(Input::seconds_since_epoch)?;
    let extensions = options.get("extensions")?.optional(|list| list.each(extension))?;
    Ok((time.map(Time), extensions.unwrap_or_default()))
}

fn pinned_keys(configs: &Input, kems: &[Kem]) -> Result<[Vec<u8>; 2]> {
    configs.allow_only(&["leader", "helper"])?;
    let read = |role| -> Result<_> {
        let config = configs.get(role)?;
        let encoded = config.key()?;
        Ok((config.blame(KeyList::read(&encoded, kems))?, encoded))
    };
    let (leader, helper) = (read("leader")?, read("helper")?);
    configs.blame(keys::require_distinct(leader.0.best(), helper.0.best()))?;
    Ok([leader.1, helper.1])
}

fn kems(names: &Input) -> Result<Vec<Kem>> {
    let listed = names.each(|name| match name.string()?.as_str() {
        "x-wing" => Ok(Kem::XWing),
        "x25519" => Ok(Kem::X25519),
        "p-256" => Ok(Kem::P256),
        _ => Err(name.must_be(&"x-wing, x25519 or p-256")),
    })?;
    if listed.is_empty() { Err(names.must_be(&"a list of at least one")) } else { Ok(listed) }
}

fn extension(extension: &Input) -> Result<Extension> {
    extension.allow_only(&["type", "data", "public"])?;
    Ok(Extension {
        extension_type: extension.get("type")?.integer_in(0..=0xffff)?,
        data: extension.get("data")?.bytes()?.into(),
        is_public: extension.get("public")?.optional(Input::boolean)?,
    })
}
