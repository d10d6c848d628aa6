//! The Leader's side of an upload.

use veilkit::http::Response;
use veilkit::{ErrorKind, text};

use super::config::Config;
use super::draft::Draft;
use super::keypair::Keypair;
use super::report::Report;
use super::task::Task;
use super::{Aggregators, problem, unrecognized_task};
use crate::http::{Request, content, empty};

/// How far ahead of ours a client's clock may be, in seconds.
const CLOCK_SKEW: u64 = 300;

/// With its number in DAP-18's `ReportError`.
#[derive(Clone, Copy)]
enum Refusal {
    Replayed = 2,
    OutsideLifetime = 3,
    MissingExtension = 8,
    TooEarly = 9,
    OutdatedConfig = 11,
}

impl Aggregators {
    /// `task_id` is the URL's. In DAP-01, the report begins with it instead.
    pub fn upload(&mut self, task_id: Option<&str>, request: &Request) -> Response {
        let in_body = || text::to_base64url(request.body.get(..32).unwrap_or_default());
        let id = task_id.map_or_else(in_body, String::from);
        if let Some(header) = request.header("dap-taskprov")
            && let Err(refusal) = self.opt_in(&id, header, request.received_at)
        {
            return refusal;
        }
        let Some(task) = self.tasks.get_mut(&id) else { return unrecognized_task() };

        let draft = task.config.draft;
        let (method, media_type) = draft.upload();
        if request.method != method || task_id.is_none() != (draft == Draft::Dap01) {
            return empty(405);
        }
        if request.header("content-type") != Some(media_type) {
            return empty(415);
        }
        let reports = match Report::decode_upload(draft, &request.body) {
            Ok(reports) => reports,
            Err(error) => return problem(draft.invalid_message(), &error.to_string()),
        };
        let refuse = |report: &Report<'_>| {
            take(task, report, &self.keys, request.received_at).err().map(|why| (report.id, why))
        };
        answer(draft, &reports.iter().filter_map(refuse).collect::<Vec<_>>())
    }

    /// taskprov-05, section 5.1.
    fn opt_in(&mut self, id: &str, header: &str, now: u64) -> Result<(), Response> {
        let config = Config::from_header(header).map_err(|error| {
            let is_unreadable = error.kind() == ErrorKind::Malformed;
            problem(
                if is_unreadable { "invalidMessage" } else { "invalidTask" },
                &error.to_string(),
            )
        })?;
        if text::to_base64url(&config.id) != id {
            return Err(problem("unrecognizedTask", "the header is that of another task"));
        }
        if now >= config.lifetime.end {
            return Err(problem("invalidTask", "the task has expired"));
        }
        self.add(config).map(drop).map_err(|error| problem("invalidTask", &error.to_string()))
    }
}

fn take(
    task: &mut Task,
    report: &Report<'_>,
    keys: &[Keypair; 2],
    now: u64,
) -> Result<(), Refusal> {
    let time = report.time.saturating_mul(task.config.time_unit);
    // Only the Leader's key is checked at upload, so a stale Helper key goes unnoticed.
    if report.shares[0].config_id != keys[0].config_id {
        Err(Refusal::OutdatedConfig)
    } else if time > now + CLOCK_SKEW {
        Err(Refusal::TooEarly)
    } else if !task.config.lifetime.contains(&time) {
        Err(Refusal::OutsideLifetime)
    } else if task.has_seen(report) {
        Err(Refusal::Replayed)
    } else if task.misses_extension(report, &keys[0]) {
        Err(Refusal::MissingExtension)
    } else {
        task.receive(report, keys);
        Ok(())
    }
}

fn answer(draft: Draft, refusals: &[([u8; 16], Refusal)]) -> Response {
    match (draft, refusals.first().map(|&(_, refusal)| refusal)) {
        (Draft::Dap18, Some(_)) => {
            let statuses = refusals.iter().map(|(id, why)| [&id[..], &[*why as u8]].concat());
            let body: Vec<u8> = statuses.flatten().collect();
            content(200, "application/ppm-dap;message=upload-errors", body)
        }
        // Before DAP-18, a replay is ignored without a word.
        (Draft::Dap07 | Draft::Dap09, None | Some(Refusal::Replayed)) => empty(201),
        (_, None | Some(Refusal::Replayed)) => empty(200),
        (_, Some(Refusal::OutdatedConfig)) => {
            problem("outdatedConfig", "the Leader has no key of that ID")
        }
        (_, Some(Refusal::TooEarly)) => {
            problem("reportTooEarly", "the report's time is in the future")
        }
        (_, Some(Refusal::OutsideLifetime)) => {
            problem("reportRejected", "the report's time is after the task's expiration")
        }
        (_, Some(Refusal::MissingExtension)) => {
            problem("invalidMessage", "the share lacks the taskprov extension")
        }
    }
}
