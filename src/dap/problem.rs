//! An aggregator's refusal, with its problem document if it has one (section 3.2).

use super::messages::Aggregator;
use crate::error::Quoted;
use crate::http::Response;
use crate::json::Document;
use crate::{Error, ErrorKind};

const NAMESPACE: &str = "urn:ietf:params:ppm:dap:error:";

/// The Leader no longer has the key that a report was sealed to.
pub(super) const OUTDATED_CONFIG: &str = "outdatedConfig";

/// The error for an answer that is not a success. Any member of the document may be missing.
pub(super) fn rejection(aggregator: Aggregator, request: &str, response: &Response) -> Error {
    let status = response.status;
    let document = Document::parse(&response.body);
    let member = |name| document.as_ref()?.root().get(name).string();
    let problem = member("type").and_then(|uri| uri.strip_prefix(NAMESPACE));

    let mut message = format!("{aggregator} answered {request} with status {status}");
    for text in [problem, member("detail").or(member("title"))].into_iter().flatten() {
        message = format!("{message}, {}", Quoted(text));
    }
    let kind = ErrorKind::Rejected { status, problem: problem.map(String::from) };
    Error::new(kind, format_args!("{message}{}", problem.map_or("", cure)))
}

fn cure(problem: &str) -> &'static str {
    match problem {
        OUTDATED_CONFIG => "; its key has changed, so make a new report with the current one",
        "unrecognizedTask" => "; check the task's id and the aggregators' URLs",
        "reportTooEarly" => "; check this device's clock and the report's time",
        _ => "",
    }
}
