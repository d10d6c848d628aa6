//! What `js/host/ciphers.ts` calls where WebCrypto cannot help.

use wasm_bindgen::prelude::*;

use crate::Result;
use crate::hpke::portable::{self, Direction};
use crate::hpke::{AeadKey, Cipher, Kem};
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::wasm::output::{array, bytes};
use crate::wasm::rng;

#[wasm_bindgen(unchecked_return_type = "Uint8Array[] | undefined")]
pub fn agree(kem: u16, recipient: &[u8]) -> Result<JsValue> {
    let mut rng = rng()?;
    let agreed = Kem::numbered(kem).and_then(|kem| portable::agree(kem, recipient, &mut rng));
    Ok(agreed.map(|agreed| array([bytes(&agreed.enc), bytes(&agreed.secret)])).into())
}

#[wasm_bindgen]
pub fn apply(
    encrypts: bool,
    cipher: u16,
    key: Vec<u8>,
    nonce: Vec<u8>,
    aad: &[u8],
    data: Vec<u8>,
) -> Option<Vec<u8>> {
    let [key, nonce, data] = [key, nonce, data].map(SecretVec::from);
    let direction = if encrypts { Direction::Encrypt } else { Direction::Decrypt };
    portable::apply(
        direction,
        &AeadKey { cipher: Cipher::numbered(cipher)?, key, nonce },
        aad,
        &data,
    )
}
