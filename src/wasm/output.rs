//! Makes plain JavaScript values, which need no freeing.

use js_sys::{Array, Object, Reflect, Uint8Array};
use wasm_bindgen::JsValue;

use super::input::MAX_SAFE_INTEGER;
use crate::Error;
use crate::prelude::*;

/// An object with those of `members` that are not `undefined`.
pub fn object(members: &[(&str, JsValue)]) -> JsValue {
    let object = Object::new().into();
    for (key, value) in members.iter().filter(|(_, value)| !value.is_undefined()) {
        // A fresh object takes any member.
        let _ = Reflect::set(&object, &(*key).into(), value);
    }
    object
}

/// An array.
pub fn array(items: impl IntoIterator<Item = impl Into<JsValue>>) -> JsValue {
    items.into_iter().map(Into::<JsValue>::into).collect::<Array>().into()
}

/// A number, or from 2⁵³ on a bigint.
#[expect(clippy::cast_precision_loss, reason = "only where it is exact")]
pub fn integer(value: u64) -> JsValue {
    if value <= MAX_SAFE_INTEGER { (value as f64).into() } else { value.into() }
}

/// A `Uint8Array` with a copy of `bytes`.
pub fn bytes(bytes: &[u8]) -> JsValue {
    Uint8Array::from(bytes).into()
}

/// What `js/error.ts` makes a `VeilkitError` from.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        object(&[
            ("code", error.kind().code().into()),
            ("message", error.to_string().into()),
            ("status", error.status().into()),
            ("problem", error.problem().into()),
            ("retryAfterSeconds", error.retry_after_seconds().into()),
        ])
    }
}
