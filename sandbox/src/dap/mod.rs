//! A DAP-09 Leader, Helper and Collector. They talk to each other by function call.

mod aggregation;
mod keypair;
mod report;
mod task;

use std::collections::BTreeMap;

use rand_core::CryptoRng;
use serde_json::json;
use veilkit::http::Response;
use veilkit::{Error, Result, text};

use self::keypair::Keypair;
use self::report::Report;
use self::task::Task;
use crate::http::{Request, content, empty, json, with_header};

/// How far ahead of ours a client's clock may be, in seconds.
const CLOCK_SKEW: u64 = 300;

/// With its number in the draft.
#[derive(Clone, Copy)]
pub enum Role {
    Leader = 2,
    Helper = 3,
}

pub struct Aggregators {
    leader: Keypair,
    helper: Keypair,
    /// By ID in base64url.
    tasks: BTreeMap<String, Task>,
}

impl Aggregators {
    pub fn new(rng: &mut impl CryptoRng) -> Self {
        Self {
            leader: Keypair::generate(Role::Leader, 0, rng),
            helper: Keypair::generate(Role::Helper, 128, rng),
            tasks: BTreeMap::new(),
        }
    }

    /// Drops both keys at once, with no grace period.
    pub fn rotate_keys(&mut self, rng: &mut impl CryptoRng) {
        self.leader = self.leader.successor(rng);
        self.helper = self.helper.successor(rng);
    }

    pub fn keys(&self, role: Role, request: &Request) -> Result<Response> {
        if request.parameter("task_id").is_some_and(|id| !self.tasks.contains_key(id)) {
            return Ok(unrecognized_task());
        }
        let keypair = match role {
            Role::Leader => &self.leader,
            Role::Helper => &self.helper,
        };
        let list = content(200, "application/dap-hpke-config-list", keypair.config_list()?);
        Ok(with_header(list, "cache-control", "max-age=86400"))
    }

    /// Sets up the task of the `dap-taskprov` header, or else one for the VDAF in the body.
    pub fn add_task(&mut self, request: &Request, rng: &mut impl CryptoRng) -> Response {
        let task = match request.header("dap-taskprov") {
            Some(header) => Task::from_taskprov(header, rng),
            None => Task::from_json(&request.body, rng),
        };
        task.map_or_else(
            |error| problem("invalidTask", &error.to_string()),
            |task| {
                let id = text::to_base64url(&task.id);
                self.tasks.entry(id.clone()).or_insert(task);
                json(201, "application/json", &json!({ "id": id }))
            },
        )
    }

    pub fn upload(&mut self, task_id: &str, request: &Request) -> Response {
        let invalid = |error: Error| problem("invalidMessage", &error.to_string());
        let Some(task) = self.tasks.get_mut(task_id) else { return unrecognized_task() };
        if request.header("content-type") != Some("application/dap-report") {
            return empty(415);
        }
        let report = match Report::decode(&request.body) {
            Ok(report) => report,
            Err(error) => return invalid(error),
        };
        // Only the Leader's key is checked at upload, so a stale Helper key goes unnoticed.
        if report.leader.config_id != self.leader.config_id {
            return problem("outdatedConfig", "the Leader has no key of that ID");
        }
        if report.time > request.received_at + CLOCK_SKEW {
            return problem("reportTooEarly", "the report's time is in the future");
        }
        task.receive(&report, &self.leader, &self.helper);
        empty(201)
    }

    pub fn collect(&self, task_id: &str) -> Result<Response> {
        let Some(task) = self.tasks.get(task_id) else { return Ok(unrecognized_task()) };
        Ok(json(200, "application/json", &task.collect()?))
    }
}

fn unrecognized_task() -> Response {
    problem("unrecognizedTask", "no such task was added to the sandbox")
}

fn problem(name: &str, detail: &str) -> Response {
    let uri = format!("urn:ietf:params:ppm:dap:error:{name}");
    json(400, "application/problem+json", &json!({ "type": uri, "detail": detail }))
}
