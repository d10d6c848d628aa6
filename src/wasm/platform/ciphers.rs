//! The questions that `js/host/ciphers.ts` answers.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

use super::Platform;
use crate::hpke::{AeadKey, Agreement, Ciphers, Curve};
use crate::prelude::*;
use crate::wasm::output::bytes;

impl Ciphers for Platform {
    async fn agree(&self, curve: Curve, recipient: &[u8]) -> Option<Agreement> {
        let answer = self.ask(&[
            ("asks", "agree".into()),
            ("kem", (curve as u16).into()),
            ("recipient", bytes(recipient)),
        ]);
        let answer = answer.await;
        let pair: &Array = answer.value().dyn_ref()?;
        Some(Agreement { enc: copy(&pair.get(0))?, secret: copy(&pair.get(1))?.into() })
    }

    fn encrypt(
        &self,
        key: &AeadKey,
        aad: &[u8],
        plaintext: &[u8],
    ) -> impl Future<Output = Option<Vec<u8>>> {
        self.apply("encrypt", key, aad, plaintext)
    }

    fn decrypt(&self, key: &AeadKey, ciphertext: &[u8]) -> impl Future<Output = Option<Vec<u8>>> {
        self.apply("decrypt", key, &[], ciphertext)
    }
}

impl Platform {
    async fn apply(
        &self,
        direction: &str,
        key: &AeadKey,
        aad: &[u8],
        data: &[u8],
    ) -> Option<Vec<u8>> {
        let answer = self.ask(&[
            ("asks", direction.into()),
            ("aead", (key.cipher as u16).into()),
            ("key", bytes(&key.key)),
            ("nonce", bytes(&key.nonce)),
            ("aad", bytes(aad)),
            ("data", bytes(data)),
        ]);
        copy(answer.await.value())
    }
}

/// Bytes of our own glue's need none of the checks that a caller's get.
fn copy(bytes: &JsValue) -> Option<Vec<u8>> {
    (!bytes.is_undefined()).then(|| bytes.unchecked_ref::<Uint8Array>().to_vec())
}
