//! What `js/receipts/authors.ts` calls. It asks for its signature checks as `receipts.wasm` does.

use wasm_bindgen::prelude::*;

use crate::prelude::*;
use crate::receipts::authors;
use crate::wasm::input::Input;
use crate::wasm::platform::{Coroutine, Platform};

#[wasm_bindgen]
pub fn resolve(
    identifier: String,
    #[wasm_bindgen(unchecked_param_type = "Uint8Array[]")] chain: JsValue,
) -> Coroutine {
    Coroutine::new(async move |platform: Platform| {
        let chain = Input::new(chain, "the chain").each(Input::bytes)?;
        let chain: Vec<_> = chain.iter().map(Vec::as_slice).collect();
        authors::resolve(&identifier, &chain, &platform).await?;
        Ok(JsValue::TRUE)
    })
}
