//! The questions that `js/receipts/verification.ts` answers.

use wasm_bindgen::JsValue;

use super::Platform;
use crate::Result;
use crate::prelude::*;
use crate::receipts::Artifact;
use crate::signature::{Check, Hash, Key, Verifier};
use crate::wasm::input::Input;
use crate::wasm::output::{bytes, object};

impl Verifier for Platform {
    async fn check_point(&self, key: Key<'_>) -> Option<Vec<u8>> {
        let answer = self.ask(&[("asks", "point".into()), ("key", describe(key))]);
        answer.await.bytes().ok()
    }

    async fn verifies(&self, Check { key, hash, message, signature }: Check<'_>) -> bool {
        let answer = self.ask(&[
            ("asks", "signature".into()),
            ("key", describe(key)),
            ("hash", hash.map(Hash::name).into()),
            ("message", bytes(message)),
            ("signature", bytes(signature)),
        ]);
        answer.await.value().as_bool() == Some(true)
    }
}

impl Artifact for Platform {
    async fn next_chunk(&self) -> Result<Option<Vec<u8>>> {
        let answer = self.ask(&[("asks", "chunk".into())]);
        answer.await.optional(Input::bytes)
    }
}

fn describe(key: Key<'_>) -> JsValue {
    object(&[("kind", key.kind.name().into()), ("bytes", bytes(key.bytes))])
}
