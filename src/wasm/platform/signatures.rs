//! The questions that `js/receipts/verification.ts` answers.

use wasm_bindgen::JsValue;

use super::Platform;
use crate::prelude::*;
use crate::receipts::{Artifact, Resolver, cache_key};
use crate::signature::{Check, Hash, Key, Verifier};
use crate::wasm::input::Input;
use crate::wasm::output::{array, bytes, object};
use crate::{Result, ensure, text};

impl Verifier for Platform {
    async fn check_point(&self, key: Key<'_>) -> Option<Vec<u8>> {
        let answer = self.ask(&[("asks", "point".into()), ("key", describe(key))]);
        answer.await.bytes().ok()
    }

    async fn verifies(&self, check: Check<'_>) -> bool {
        let Check { key, hash, padding, message, signature } = check;
        let answer = self.ask(&[
            ("asks", "signature".into()),
            ("key", describe(key)),
            ("hash", hash.map(Hash::name).into()),
            ("saltLength", padding.salt_len().into()),
            ("message", bytes(message)),
            ("signature", bytes(signature)),
            ("cacheKey", cache_key(&check).map(|key| text::to_hex(&key)).into()),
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

impl Resolver for Platform {
    /// A refusal ends the work in the glue, with the reason.
    async fn resolve(&self, identifier: &str, chain: &[&[u8]]) -> Result<()> {
        let answer = self.ask(&[
            ("asks", "author".into()),
            ("identifier", identifier.into()),
            ("chain", array(chain.iter().map(|certificate| bytes(certificate)))),
        ]);
        let is_valid = answer.await.value().as_bool() == Some(true);
        ensure!(is_valid, Internal, "the chain was not validated");
        Ok(())
    }
}

fn describe(key: Key<'_>) -> JsValue {
    object(&[("kind", key.kind.name().into()), ("bytes", bytes(key.bytes))])
}
