//! What `js/dap/x-wing.ts` calls where WebCrypto lacks X-Wing.

use wasm_bindgen::prelude::*;
use x_wing::{Encapsulate, EncapsulationKey};
use zeroize::Zeroize;

use crate::Result;
use crate::wasm::output::{array, bytes};
use crate::wasm::rng;

/// The ciphertext and the shared secret, or nothing if `recipient` is no key.
#[wasm_bindgen(unchecked_return_type = "Uint8Array[] | undefined")]
pub fn encapsulate(recipient: &[u8]) -> Result<JsValue> {
    let Ok(key) = EncapsulationKey::try_from(recipient) else { return Ok(JsValue::UNDEFINED) };
    let (ciphertext, mut secret) = key.encapsulate_with_rng(&mut rng()?);
    let both = array([bytes(&ciphertext), bytes(&secret)]);
    secret.as_mut_slice().zeroize();
    Ok(both)
}
