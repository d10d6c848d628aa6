//! The Leader's side of an upload.

use serde::Deserialize;
use veilkit::http::Response;
use veilkit::{ErrorKind, text};

use super::config::Config;
use super::draft::Draft;
use super::keypair::Keypair;
use super::refusal::{self, Manner, Refusal};
use super::report::Report;
use super::task::Task;
use super::{Aggregators, problem, unrecognized_task};
use crate::http::{Request, empty};

/// How far ahead of ours a client's clock may be, in seconds.
const CLOCK_SKEW: u64 = 300;

/// How the Leader behaves.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Settings {
    like: Manner,
    max_report_age_seconds: Option<u64>,
}

impl Aggregators {
    /// `task_id` is the URL's. In DAP-01, the report begins with it instead.
    pub fn upload(&mut self, task_id: Option<&str>, request: &Request) -> Response {
        let in_body = || text::to_base64url(request.body.get(..32).unwrap_or_default());
        let id = task_id.map_or_else(in_body, String::from);
        // Janus 0.7 takes tasks from a header only as the Helper.
        if self.leader.like != Manner::Janus07
            && let Some(header) = request.header("dap-taskprov")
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
            let key = |role: usize| {
                let mut earlier = self.earlier_keys.iter().map(|pair| &pair[role]);
                let named = earlier.rfind(|key| key.config_id == report.shares[role].config_id);
                named.unwrap_or(&self.keys[role])
            };
            let taken = take(task, report, [key(0), key(1)], self.leader, request.received_at);
            taken.err().map(|why| (report.id, why))
        };
        refusal::answer(
            draft,
            self.leader.like,
            &reports.iter().filter_map(refuse).collect::<Vec<_>>(),
        )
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

/// `keys` are those that the report names, as far as the aggregators have them.
fn take(
    task: &mut Task,
    report: &Report<'_>,
    keys: [&Keypair; 2],
    settings: Settings,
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
    } else if settings.max_report_age_seconds.is_some_and(|most| now.saturating_sub(time) > most) {
        Err(Refusal::TooOld)
    } else if task.has_seen(report) {
        Err(Refusal::Replayed)
    } else if task.is_collected(time) {
        Err(Refusal::Collected)
    } else if settings.like != Manner::Draft && !task.can_open(report, keys[0]) {
        Err(Refusal::Undecryptable)
    } else if task.misses_extension(report, keys[0]) {
        Err(Refusal::MissingExtension)
    } else {
        task.receive(report, keys);
        Ok(())
    }
}
