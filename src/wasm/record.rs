//! What the glue asks about any record.

use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use crate::prelude::*;
use crate::record::Record;

#[wasm_bindgen(js_name = recordState, unchecked_return_type = "'current' | 'later' | 'damaged'")]
pub fn record_state(record: Vec<u8>) -> JsValue {
    match Record::open(&Zeroizing::new(record)) {
        Record::Current(_) => "current",
        Record::Later => "later",
        Record::Damaged => "damaged",
    }
    .into()
}
