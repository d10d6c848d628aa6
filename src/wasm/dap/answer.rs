//! An aggregator's answer, with its problem document read by the platform.

use wasm_bindgen::prelude::*;

use crate::Result;
use crate::dap::Answer;
use crate::http::Response;
use crate::wasm::exchange::Incoming;
use crate::wasm::input::Input;
use crate::wasm::output::bytes;

#[wasm_bindgen]
extern "C" {
    type TextDecoder;

    #[wasm_bindgen(constructor)]
    fn new() -> TextDecoder;

    /// Drops a byte-order mark.
    #[wasm_bindgen(method)]
    fn decode(this: &TextDecoder, bytes: &JsValue) -> JsValue;

    #[wasm_bindgen(catch, js_namespace = JSON)]
    fn parse(text: &JsValue) -> Result<JsValue, JsValue>;
}

/// `None` if none came.
pub(super) fn read(incoming: Option<Incoming>) -> Result<Option<Answer>> {
    incoming.map(|incoming| incoming.read().map(with_problem)).transpose()
}

/// The document, or any member of it, may be missing.
pub(super) fn with_problem(response: Response) -> Answer {
    let text = (!response.is_success()).then(|| TextDecoder::new().decode(&bytes(&response.body)));
    let document = text.and_then(|text| parse(&text).ok());
    let document = document.map(|value| Input::new(value, ""));
    let member = |name| document.as_ref()?.get(name).ok()?.value().as_string();
    Answer { problem_type: member("type"), detail: member("detail").or(member("title")), response }
}
