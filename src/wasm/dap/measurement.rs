//! A JavaScript value as a measurement.

use js_sys::{Array, ArrayBuffer, Reflect};
use wasm_bindgen::JsValue;
use zeroize::Zeroizing;

use crate::Result;
use crate::dap::buckets::Buckets;
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::vdaf::Measurement;
use crate::wasm::input::{Input, member, unsigned};

/// A boolean, a number, a bigint, bytes, or an array or typed array.
pub(super) struct JsMeasurement(pub(super) JsValue);

impl JsMeasurement {
    /// The index of the bucket that this value or label belongs in.
    pub(super) fn bucket_in(&self, buckets: &Buckets) -> Result<Self> {
        let label = self.0.as_string().map(Zeroizing::new);
        Ok(Self(buckets.index(self.integer(), label.as_deref().map(String::as_str))?.into()))
    }
}

impl Measurement for JsMeasurement {
    fn boolean(&self) -> Option<bool> {
        self.0.as_bool()
    }

    fn integer(&self) -> Option<u128> {
        unsigned(&self.0)
    }

    fn bytes(&self, length: usize) -> Option<SecretVec> {
        let fits = member(&self.0, "byteLength")?.try_into() == Ok(length);
        fits.then(|| Input::new(self.0.clone(), "").bytes().ok().map(SecretVec::from))?
    }

    fn length(&self) -> Option<usize> {
        let is_vector = Array::is_array(&self.0) || ArrayBuffer::is_view(&self.0);
        is_vector.then(|| member(&self.0, "length")?.try_into().ok())?
    }

    fn element(&self, index: usize) -> Option<Self> {
        Reflect::get_u32(&self.0, index.try_into().ok()?).ok().map(Self)
    }
}
