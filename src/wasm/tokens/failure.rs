//! What the glue caught, in the core's terms.

use js_sys::Reflect;
use wasm_bindgen::JsValue;

use crate::prelude::*;
use crate::tokens::Failure;

/// Takes any value, since the caller's code may throw anything.
#[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "it is a status")]
pub(super) fn read(error: &JsValue) -> Failure {
    if text(error, "name") != "VeilkitError" {
        return Failure::Fatal;
    }
    match text(error, "code").as_str() {
        "network" if text(&member(error, "cause"), "name") == "TimeoutError" => Failure::TimedOut,
        "network" => Failure::Unreachable,
        "rejected" => Failure::Rejected {
            status: member(error, "status").as_f64().unwrap_or_default() as u16,
            asks_to_wait: !member(error, "retryAfterSeconds").is_undefined(),
        },
        "verificationFailed" => Failure::WrongSignature,
        "malformed" | "tooLarge" | "policy" => Failure::Unusable,
        "internal" => Failure::Fatal,
        _ => Failure::Other,
    }
}

fn member(value: &JsValue, name: &str) -> JsValue {
    Reflect::get(value, &name.into()).unwrap_or_default()
}

fn text(value: &JsValue, name: &str) -> String {
    member(value, name).as_string().unwrap_or_default()
}
