//! A DAP Leader, Helper and Collector for four drafts. They talk to each other by function call.

mod config;
mod draft;
mod keypair;
mod leader;
mod refusal;
mod report;
mod tally;
mod task;
mod vdaf;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use rand_core::CryptoRng;
use serde_json::{Value, json};
use veilkit::http::Response;
use veilkit::{Result, error, text};

use self::config::Config;
use self::draft::Draft;
use self::keypair::Keypair;
pub use self::keypair::Role;
use self::task::Task;
use crate::common::random;
use crate::http::{Request, content, json, with_header};

pub struct Aggregators {
    /// The Leader's, then the Helper's.
    keys: [Keypair; 2],
    /// No longer listed, but still taken.
    earlier_keys: Vec<[Keypair; 2]>,
    pub leader: leader::Settings,
    /// The secret that the two share, from which each task's verify key is derived.
    verify_key_init: [u8; 32],
    /// By ID in base64url.
    tasks: BTreeMap<String, Task>,
}

impl Aggregators {
    pub fn new(rng: &mut impl CryptoRng) -> Self {
        let keys = [(Role::Leader, 0), (Role::Helper, 128)];
        Self {
            keys: keys.map(|(role, config_id)| Keypair::generate(role, config_id, rng)),
            earlier_keys: Vec::new(),
            leader: leader::Settings::default(),
            verify_key_init: random(rng),
            tasks: BTreeMap::new(),
        }
    }

    /// Lists new keys. Unless it `is_graceful`, all earlier ones are deleted at once.
    pub fn rotate_keys(&mut self, is_graceful: bool, rng: &mut impl CryptoRng) {
        let successors = self.keys.each_ref().map(|key| key.successor(rng));
        self.earlier_keys.push(std::mem::replace(&mut self.keys, successors));
        // A key's ID is one byte, so it comes again.
        let next_id = self.keys[0].config_id;
        self.earlier_keys.retain(|[leader, _]| is_graceful && leader.config_id != next_id);
    }

    /// From now on, the task refuses reports for the hour of this second.
    pub fn close_hour(&mut self, task_id: &str, seconds: u64) -> Result<()> {
        let task = self.tasks.get_mut(task_id);
        let task = task.ok_or_else(|| error!(InvalidArgument, "the sandbox has no such task"))?;
        task.collected_hours.insert(seconds / 3600);
        Ok(())
    }

    /// In the form of the task that the request names, or else in the one that it accepts.
    pub fn keys(&self, role: Role, request: &Request) -> Result<Response> {
        let draft = match request.parameter("task_id").map(|id| self.tasks.get(id)) {
            Some(Some(task)) => task.config.draft,
            Some(None) => return Ok(unrecognized_task()),
            None if request.header("accept") == Some(Draft::Dap18.keys_media_type()) => {
                Draft::Dap18
            }
            None => Draft::Dap09,
        };
        let [leader, helper] = &self.keys;
        let keypair = match role {
            Role::Leader => leader,
            Role::Helper => helper,
        };
        let keys = content(200, draft.keys_media_type(), keypair.encode(draft)?);
        Ok(with_header(with_header(keys, "cache-control", "max-age=86400"), "vary", "accept"))
    }

    /// Sets up the task of the `dap-taskprov` header, or else one for the VDAF in the body.
    pub fn add_task(&mut self, request: &Request, rng: &mut impl CryptoRng) -> Response {
        let added = match request.header("dap-taskprov") {
            Some(header) => Config::from_header(header)
                .and_then(|config| self.add(config))
                .map(|id| json!({ "id": id })),
            None => self.add_out_of_band(request, rng),
        };
        added.map_or_else(
            |error| problem("invalidTask", &error.to_string()),
            |task| json(201, "application/json", &task),
        )
    }

    /// The query's `prefixes` are strings of 0 and 1, separated by commas.
    pub fn collect(&self, task_id: &str, request: &Request) -> Response {
        let Some(task) = self.tasks.get(task_id) else { return unrecognized_task() };
        let bit = |digit: char| {
            let value = digit.to_digit(2).map(|value| value == 1);
            value.ok_or_else(|| error!(Malformed, "a prefix is a string of 0 and 1"))
        };
        let prefixes = request.parameter("prefixes").unwrap_or_default().split_terminator(',');
        let prefixes: Result<Vec<_>> =
            prefixes.map(|text| text.chars().map(bit).collect()).collect();
        prefixes.and_then(|prefixes| task.collect(&prefixes)).map_or_else(
            |error| problem("invalidAggregationParameter", &error.to_string()),
            |collection| json(200, "application/json", &collection),
        )
    }

    pub fn secrets(&self, task_id: &str) -> Response {
        let secrets = self.tasks.get(task_id).map(|task| task.secrets(&self.verify_key_init));
        secrets.map_or_else(unrecognized_task, |secrets| json(200, "application/json", &secrets))
    }

    /// Returns what `createTask` needs beside the VDAF.
    fn add_out_of_band(&mut self, request: &Request, rng: &mut impl CryptoRng) -> Result<Value> {
        let draft = request.parameter("draft").map_or(Ok(Draft::Dap09), Draft::named)?;
        let vdaf =
            serde_json::from_slice(&request.body).map_err(|e| error!(Malformed, "vdaf: {e}"))?;
        let urls = ["leader", "helper"].map(|role| format!("{}/{role}/", request.origin));
        let id = self.add(Config::out_of_band(random(rng), draft, vdaf, &urls)?)?;
        let mut task = json!({
            "id": id,
            "draft": draft.name(),
            "leader": urls[0],
            "helper": urls[1],
            "timePrecisionSeconds": config::TIME_PRECISION,
        });
        if draft == Draft::Dap18 {
            task["info"] = config::INFO.into();
            task["minBatchSize"] = config::MIN_BATCH_SIZE.into();
            task["batchMode"] = json!({ "type": "timeInterval" });
        }
        Ok(task)
    }

    /// Returns the task's ID. A task that is known already stays as it is.
    fn add(&mut self, config: Config) -> Result<String> {
        let id = text::to_base64url(&config.id);
        if let Entry::Vacant(entry) = self.tasks.entry(id.clone()) {
            entry.insert(Task::new(config, &self.verify_key_init)?);
        }
        Ok(id)
    }
}

fn unrecognized_task() -> Response {
    problem("unrecognizedTask", "no such task was added to the sandbox")
}

fn problem(name: &str, detail: &str) -> Response {
    let uri = format!("urn:ietf:params:ppm:dap:error:{name}");
    json(400, "application/problem+json", &json!({ "type": uri, "detail": detail }))
}
