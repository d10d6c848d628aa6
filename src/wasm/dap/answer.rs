//! An aggregator's answer, with its problem document read by the platform.

use js_sys::JSON;

use crate::Result;
use crate::dap::Answer;
use crate::http::Response;
use crate::wasm::exchange::Incoming;
use crate::wasm::input::Input;

/// `None` if none came.
pub(super) fn read(incoming: Option<Incoming>) -> Result<Option<Answer>> {
    incoming.map(|incoming| incoming.read().map(with_problem)).transpose()
}

/// The document, or any member of it, may be missing.
pub(super) fn with_problem(response: Response) -> Answer {
    let text = str::from_utf8(&response.body).ok().filter(|_| !response.is_success());
    let document =
        text.and_then(|text| JSON::parse(text.strip_prefix('\u{feff}').unwrap_or(text)).ok());
    let document = document.map(|value| Input::new(value, ""));
    let member = |name| document.as_ref()?.get(name).ok()?.value().as_string();
    Answer { problem_type: member("type"), detail: member("detail").or(member("title")), response }
}
