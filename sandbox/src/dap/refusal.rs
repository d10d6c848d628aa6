//! Why the Leader does not take a report, and how each kind of Leader says so.

use serde::Deserialize;
use veilkit::http::Response;

use super::draft::Draft;
use super::problem;
use crate::http::{content, empty};

/// Whose ways the Leader has.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum Manner {
    /// The drafts'.
    #[default]
    #[serde(rename = "draft")]
    Draft,
    #[serde(rename = "janus-0.7")]
    Janus07,
    #[serde(rename = "janus-main")]
    JanusMain,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Refusal {
    OutdatedConfig,
    TooEarly,
    OutsideLifetime,
    TooOld,
    Replayed,
    Collected,
    Undecryptable,
    MissingExtension,
}

impl Refusal {
    /// Its number in DAP-18's `ReportError`. `None` if the Leader passes over it in silence.
    fn code(self, manner: Manner) -> Option<u8> {
        let is_janus = manner != Manner::Draft;
        Some(match self {
            Self::Replayed if is_janus => return None,
            Self::Collected if !is_janus => 1,
            Self::Collected | Self::Replayed => 2,
            Self::OutsideLifetime | Self::TooOld => 3,
            Self::OutdatedConfig if is_janus => 4,
            Self::Undecryptable => 5,
            Self::MissingExtension => 8,
            Self::TooEarly => 9,
            Self::OutdatedConfig => 11,
        })
    }

    /// Its problem type and detail before DAP-18, when a replay is ignored without a word. Those
    /// for `reportRejected` begin as Janus's do.
    fn problem(self) -> Option<(&'static str, &'static str)> {
        Some(match self {
            Self::Replayed => return None,
            Self::OutdatedConfig => ("outdatedConfig", "the Leader has no key of that ID"),
            Self::TooEarly => ("reportTooEarly", "the report's time is in the future"),
            Self::OutsideLifetime => ("reportRejected", "Task has expired"),
            Self::TooOld => ("reportRejected", "Report timestamp is too old"),
            Self::Collected => {
                ("reportRejected", "Report falls into a time interval that was collected")
            }
            Self::Undecryptable => ("reportRejected", "Report share could not be decrypted"),
            Self::MissingExtension => ("invalidMessage", "the share lacks the taskprov extension"),
        })
    }
}

/// The answer to an upload in which these reports were refused.
pub fn answer(draft: Draft, manner: Manner, refusals: &[([u8; 16], Refusal)]) -> Response {
    if draft == Draft::Dap18 {
        let status =
            |(id, why): &([u8; 16], Refusal)| Some([&id[..], &[why.code(manner)?]].concat());
        let body: Vec<u8> = refusals.iter().filter_map(status).flatten().collect();
        let media_type = "application/ppm-dap;message=upload-errors";
        return if body.is_empty() { empty(200) } else { content(200, media_type, body) };
    }
    match refusals.first().and_then(|(_, why)| why.problem()) {
        Some((name, detail)) => problem(name, detail),
        None if draft == Draft::Dap01 || manner != Manner::Draft => empty(200),
        None => empty(201),
    }
}
