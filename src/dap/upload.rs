//! Uploading reports, and what the Leader's answer means for each (section 4.4.2).

use super::messages::{Aggregator, ReportId, UploadErrors};
use super::problem::{
    OUTDATED_CONFIG, Problem, REPORT_REPLAYED, REPORT_TOO_EARLY, UNAUTHORIZED_REQUEST,
};
use super::{Attempts, Task};
use crate::http::Response;
use crate::prelude::*;
use crate::{Error, Result, ensure, text};

const MAX_BATCH_REPORTS: usize = 256;
/// Half of what common proxies allow.
const MAX_BATCH_BYTES: usize = 512 << 10;

/// One request to the Leader.
pub struct Upload {
    /// The request, and how it has fared.
    pub attempts: Attempts,
    reports: Vec<ReportId>,
    is_batched: bool,
}

/// Why the Leader did not take a report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The Leader's words.
    pub error: Error,
    /// The report's key is out of date, and so may be those in the cache.
    pub stale_key: bool,
    /// What could still get the measurement counted.
    pub remedy: Option<Remedy>,
}

/// What to do about a [`Refusal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Send the report again at a later time.
    Later,
    /// Send it by itself: another report in the request may have been the cause.
    Alone,
    /// Make a new report. No attempt can have been counted, so that is safe.
    Reseal,
}

impl Task {
    /// Whether so many reports, of so many bytes in all, may share a request.
    pub fn fits_one_upload(&self, reports: usize, bytes: usize) -> bool {
        let is_batched = self.parameters.draft.upload.is_batched;
        reports <= 1 || (is_batched && reports <= MAX_BATCH_REPORTS && bytes <= MAX_BATCH_BYTES)
    }

    /// Starts to upload encoded reports that [fit](Self::fits_one_upload).
    pub fn upload(&self, encoded: &[Vec<u8>], retries: u32) -> Result<Upload> {
        let id = |bytes: &Vec<u8>| Ok(self.read_report(bytes)?.header.id);
        Ok(Upload {
            reports: encoded.iter().map(id).collect::<Result<_>>()?,
            attempts: self.upload_request(encoded.concat(), retries),
            is_batched: self.parameters.draft.upload.is_batched,
        })
    }
}

impl Upload {
    /// For each report, `None` if the Leader has it. Any 2xx is a success: Janus sends 200, not 201.
    ///
    /// Fails if the last answer is no judgement of the reports, which are then as good as before.
    pub fn verdicts(&self, response: &Response) -> Result<Vec<Option<Refusal>>> {
        if response.is_success() {
            return self.listed_refusals(response);
        }
        let problem = Problem::read(response);
        let mut refusal = self.refusal(&problem);
        if !is_about_the_reports(&problem) {
            return Err(refusal.error);
        }
        if self.reports.len() > 1 {
            refusal.remedy = Some(Remedy::Alone);
        }
        Ok(vec![Some(refusal); self.reports.len()])
    }

    fn listed_refusals(&self, response: &Response) -> Result<Vec<Option<Refusal>>> {
        let errors = UploadErrors::decode(if self.is_batched { &response.body } else { &[] })?;
        let is_labelled =
            response.header("content-type").is_some_and(|t| text::split(t, "ppm-dap").is_some());
        ensure!(
            is_labelled || errors.0.iter().all(|(id, _)| self.reports.contains(id)),
            Malformed,
            "the Leader's answer is neither empty nor a list of upload errors"
        );
        let refusal = |report: &ReportId| {
            let &(_, code) = errors.0.iter().find(|(id, _)| id == report)?;
            let problem = Problem::from_report_error(response.status, code);
            // An earlier attempt arrived, though its answer did not.
            (!problem.is(REPORT_REPLAYED)).then(|| self.refusal(&problem))
        };
        Ok(self.reports.iter().map(refusal).collect())
    }

    fn refusal(&self, problem: &Problem) -> Refusal {
        let (stale_key, in_doubt) = (problem.is(OUTDATED_CONFIG), self.attempts.in_doubt());
        let remedy = if problem.is(REPORT_TOO_EARLY) {
            Some(Remedy::Later)
        } else {
            (stale_key && !in_doubt).then_some(Remedy::Reseal)
        };
        let request = if in_doubt { "an upload that may have been counted" } else { "the upload" };
        Refusal { error: problem.error(Aggregator::Leader, request), stale_key, remedy }
    }
}

/// As against the caller's credentials, the server's load, or a proxy's routes.
fn is_about_the_reports(problem: &Problem) -> bool {
    match problem.status {
        _ if problem.is(UNAUTHORIZED_REQUEST) => false,
        400 | 410 | 413 | 422 => true,
        429 => false,
        status => (400..500).contains(&status) && problem.name.is_some(),
    }
}
