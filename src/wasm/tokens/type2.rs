//! What only `js/tokens/type2.ts` calls. Its orders need not travel to another wasm file.

use wasm_bindgen::prelude::*;

use super::offer::Offer;
use crate::wasm::now;
use crate::wasm::parts::batches::place;
use crate::wasm::platform::Coroutine;
use crate::{Result, bail};

#[wasm_bindgen]
impl Offer {
    /// Its result is a `PlacedOrder`.
    #[wasm_bindgen(js_name = placeOrder)]
    pub fn place_order(&self) -> Result<Coroutine> {
        self.0.require_current(now())?;
        let Some(order) = self.0.order()? else { bail!(Internal, "this type has no orders") };
        Ok(place(order))
    }
}
