//! What `js/host/records.ts` asks about any record.

use wasm_bindgen::prelude::*;

use crate::record::Record;

/// Whether a later release wrote the record, which must then stay as it is.
#[wasm_bindgen(js_name = isLaterRecord)]
pub fn is_later_record(record: &[u8]) -> bool {
    Record::open(record) == Record::Later
}
