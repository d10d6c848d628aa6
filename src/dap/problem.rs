//! An aggregator's refusal (section 3.2).

use alloc::borrow::Cow;

use super::messages::Aggregator;
use crate::error::Quoted;
use crate::http::Response;
use crate::prelude::*;
use crate::{Error, error};

const NAMESPACE: &str = "urn:ietf:params:ppm:dap:error:";

const HPKE_DECRYPT_ERROR: &str = "hpkeDecryptError";
pub(super) const MISSING_TASK_ID: &str = "missingTaskID";
pub(super) const OUTDATED_CONFIG: &str = "outdatedConfig";
pub(super) const REPORT_REPLAYED: &str = "reportReplayed";
pub(super) const REPORT_TOO_EARLY: &str = "reportTooEarly";
pub(super) const UNAUTHORIZED_REQUEST: &str = "unauthorizedRequest";
pub(super) const UNRECOGNIZED_TASK: &str = "unrecognizedTask";

/// An aggregator's answer, and what its body says as a problem document (RFC 9457). The host reads
/// that, since it has a JSON parser already, and ours would be 2 KB to download.
#[derive(Debug)]
pub struct Answer {
    /// As it came.
    pub response: Response,
    /// The member `type`, if that is a string.
    pub problem_type: Option<String>,
    /// The member `detail`, or else `title`.
    pub detail: Option<String>,
}

impl From<Response> for Answer {
    fn from(response: Response) -> Self {
        Self { response, problem_type: None, detail: None }
    }
}

/// What an aggregator said against a request, or against one report in it.
pub(super) struct Problem<'a> {
    pub status: u16,
    /// The last part of a DAP problem type.
    pub name: Option<&'a str>,
    detail: Option<Cow<'a, str>>,
}

impl<'a> Problem<'a> {
    /// Reads an answer that is not a success.
    pub(super) fn read(Answer { response, problem_type, detail }: &'a Answer) -> Self {
        let name = problem_type.as_ref().and_then(|uri| uri.strip_prefix(NAMESPACE));
        Self { status: response.status, name, detail: detail.as_deref().map(Cow::Borrowed) }
    }

    /// Names a `ReportError` of DAP-18 as the problem types are named.
    pub(super) fn from_report_error(status: u16, code: u8) -> Self {
        let name = match code {
            1 => Some("batchCollected"),
            2 => Some(REPORT_REPLAYED),
            3 => Some("reportDropped"),
            // Janus sends `hpke_unknown_config_id` where the draft has `outdated_config`.
            4 | 11 => Some(OUTDATED_CONFIG),
            5 => Some(HPKE_DECRYPT_ERROR),
            6 => Some("vdafVerifyError"),
            7 => Some("taskExpired"),
            8 => Some("invalidMessage"),
            9 => Some(REPORT_TOO_EARLY),
            10 => Some("taskNotStarted"),
            _ => None,
        };
        Self { status, name, detail: Some(format!("report error {code}").into()) }
    }

    pub(super) fn is(&self, name: &str) -> bool {
        self.name == Some(name)
    }

    pub(super) fn error(&self, aggregator: Aggregator, request: &str) -> Error {
        let status = self.status;
        let mut message = format!("{aggregator} answered {request} with status {status}");
        for text in [self.name, self.detail.as_deref()].into_iter().flatten() {
            message = format!("{message}, {}", Quoted(text));
        }
        error!(Rejected, "{message}{}", self.cure())
            .with_answer(status, self.name.map(String::from))
    }

    pub(super) fn is_about_decryption(&self) -> bool {
        self.is(HPKE_DECRYPT_ERROR) || self.detail_begins("Report share could not be decrypted")
    }

    fn detail_begins(&self, words: &str) -> bool {
        self.detail.as_ref().is_some_and(|detail| detail.starts_with(words))
    }

    /// Janus 0.7 has one problem type for most refusals, and tells them apart in the detail.
    fn cure(&self) -> &'static str {
        match self.name.unwrap_or_default() {
            OUTDATED_CONFIG => "; its key has changed, so make a new report with the current one",
            UNRECOGNIZED_TASK => {
                "; check the task's id and the aggregators' URLs. With Janus 0.7 as the Leader, \
                 use createTask"
            }
            MISSING_TASK_ID => "; it has keys for each task, so set nameTaskInKeyRequests",
            REPORT_TOO_EARLY => "; check this device's clock and the report's time",
            "invalidTask" => "; it has opted out of the task",
            name if name == "taskExpired" || self.detail_begins("Task has expired") => {
                "; the task has ended, so use a new one"
            }
            name if name == "reportDropped"
                || self.detail_begins("Report timestamp is too old") =>
            {
                "; the report may be too old, so flush sooner, and check this device's clock"
            }
            name if matches!(name, "batchCollected" | REPORT_REPLAYED)
                || self.detail_begins("Report falls into a time interval") =>
            {
                "; the total for the report's time was collected already, so flush sooner, or \
                 collect later"
            }
            _ if self.detail_begins("Report could not be decoded") => {
                "; check that the vdaf's type, length, bits and chunkLength are the task's"
            }
            _ if self.is_about_decryption() => {
                "; check that draft and any hpkeConfigs are the aggregators', and in dap-18 every \
                 part of the task's configuration"
            }
            // A browser shows a redirect that was not followed as status 0.
            _ if matches!(self.status, 0 | 300..=399) => {
                "; uploads follow no redirect, so give the Leader's final URL"
            }
            _ => "",
        }
    }
}
