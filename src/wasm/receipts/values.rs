//! Digests and times, as results give them.

use js_sys::Date;
use wasm_bindgen::JsValue;

use crate::receipts::Digest;
use crate::text;

pub fn hex(digest: Option<Digest>) -> JsValue {
    digest.map(|digest| text::to_hex(&digest)).into()
}

pub fn date(seconds: Option<f64>) -> JsValue {
    let date = seconds.map(|seconds| Date::new(&(seconds * 1000.0).into()));
    date.filter(|date| date.get_time().is_finite()).into()
}
