//! The questions that `js/host/ciphers.ts` answers.

use js_sys::{Array, Object, Uint8Array};
use wasm_bindgen::prelude::*;

use super::Platform;
use crate::hpke::{AeadKey, Agreement, Ciphers, Kem};
use crate::prelude::*;
use crate::wasm::output::bytes;
use crate::{Result, ensure};

// Setters spare decoding each member's name.
#[wasm_bindgen]
extern "C" {
    type Question;

    #[wasm_bindgen(method, setter)]
    fn set_asks(this: &Question, asks: &str);
    #[wasm_bindgen(method, setter)]
    fn set_algorithm(this: &Question, number: u16);
    #[wasm_bindgen(method, setter)]
    fn set_inputs(this: &Question, inputs: &Array);
}

impl Ciphers for Platform {
    async fn agree(&self, kem: Kem, recipient: &[u8]) -> Result<Option<Agreement>> {
        let answer = self.put(&question("agree", kem as u16, &[recipient]));
        let answer = answer.await;
        ensure!(!answer.value().is_null(), Internal, "the KEM would not load");
        Ok(answer.value().dyn_ref().and_then(agreement))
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
        let answer =
            self.put(&question(direction, key.cipher as u16, &[&key.key, &key.nonce, aad, data]));
        copy(answer.await.value())
    }
}

fn question(asks: &str, algorithm: u16, inputs: &[&[u8]]) -> Question {
    let question: Question = Object::new().unchecked_into();
    question.set_asks(asks);
    question.set_algorithm(algorithm);
    question.set_inputs(&inputs.iter().map(|input| bytes(input)).collect());
    question
}

fn agreement(pair: &Array) -> Option<Agreement> {
    Some(Agreement { enc: copy(&pair.get(0))?, secret: copy(&pair.get(1))?.into() })
}

/// Bytes of our own glue's need none of the checks that a caller's get.
fn copy(bytes: &JsValue) -> Option<Vec<u8>> {
    (!bytes.is_undefined()).then(|| bytes.unchecked_ref::<Uint8Array>().to_vec())
}
