//! An aggregator's refusal (section 3.2).

use super::messages::Aggregator;
use crate::error::Quoted;
use crate::http::Response;
use crate::json::Document;
use crate::prelude::*;
use crate::{Error, error};

const NAMESPACE: &str = "urn:ietf:params:ppm:dap:error:";

pub(super) const MISSING_TASK_ID: &str = "missingTaskID";
pub(super) const OUTDATED_CONFIG: &str = "outdatedConfig";
pub(super) const REPORT_REPLAYED: &str = "reportReplayed";
pub(super) const REPORT_TOO_EARLY: &str = "reportTooEarly";
pub(super) const UNAUTHORIZED_REQUEST: &str = "unauthorizedRequest";
pub(super) const UNRECOGNIZED_TASK: &str = "unrecognizedTask";

/// What an aggregator said against a request, or against one report in it.
pub(super) struct Problem {
    pub status: u16,
    /// The last part of a DAP problem type.
    pub name: Option<String>,
    detail: Option<String>,
}

impl Problem {
    /// Reads an answer that is not a success. The document, or any member of it, may be missing.
    pub(super) fn read(response: &Response) -> Self {
        let document = Document::parse(&response.body).ok();
        let member = |name| document.as_ref()?.root().get(name).string();
        Self {
            status: response.status,
            name: member("type").and_then(|uri| uri.strip_prefix(NAMESPACE)).map(String::from),
            detail: member("detail").or(member("title")).map(String::from),
        }
    }

    /// Names a `ReportError` of DAP-18 as the problem types are named.
    pub(super) fn from_report_error(status: u16, code: u8) -> Self {
        let name = match code {
            1 => Some("batchCollected"),
            2 => Some(REPORT_REPLAYED),
            3 => Some("reportDropped"),
            // Janus sends `hpke_unknown_config_id` where the draft has `outdated_config`.
            4 | 11 => Some(OUTDATED_CONFIG),
            5 => Some("hpkeDecryptError"),
            6 => Some("vdafVerifyError"),
            7 => Some("taskExpired"),
            8 => Some("invalidMessage"),
            9 => Some(REPORT_TOO_EARLY),
            10 => Some("taskNotStarted"),
            _ => None,
        };
        Self { status, name: name.map(String::from), detail: Some(format!("report error {code}")) }
    }

    pub(super) fn is(&self, name: &str) -> bool {
        self.name.as_deref() == Some(name)
    }

    pub(super) fn error(&self, aggregator: Aggregator, request: &str) -> Error {
        let status = self.status;
        let mut message = format!("{aggregator} answered {request} with status {status}");
        for text in [&self.name, &self.detail].into_iter().flatten() {
            message = format!("{message}, {}", Quoted(text));
        }
        error!(Rejected, "{message}{}", self.cure()).with_answer(status, self.name.clone())
    }

    fn cure(&self) -> &'static str {
        match (self.name.as_deref(), self.status) {
            (Some(OUTDATED_CONFIG), _) => {
                "; its key has changed, so make a new report with the current one"
            }
            (Some(UNRECOGNIZED_TASK), _) => "; check the task's id and the aggregators' URLs",
            (Some(REPORT_TOO_EARLY), _) => "; check this device's clock and the report's time",
            (Some("invalidTask"), _) => "; it has opted out of the task",
            // A browser shows a redirect that was not followed as status 0.
            (_, 0 | 300..=399) => "; uploads follow no redirect, so give the Leader's final URL",
            _ => "",
        }
    }
}
