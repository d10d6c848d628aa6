//! Lets a verification wait for JavaScript, as a generator does: it yields a question, and is
//! resumed with the answer. Unlike a promise that the wasm holds, this shows a trap to the caller.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use wasm_bindgen::prelude::*;

use crate::Result;
use crate::receipts::Artifact;
use crate::signature::{Check, Hash, Key, Verifier};
use crate::wasm::input::Input;
use crate::wasm::output::{bytes, object};

#[wasm_bindgen]
pub struct Verification {
    work: Pin<Box<dyn Future<Output = Result<JsValue>>>>,
    platform: Platform,
}

/// Holds the question on its way out, and then the answer on its way in.
#[derive(Clone, Default)]
pub struct Platform(Rc<Cell<JsValue>>);

impl Verification {
    pub fn start(work: impl AsyncFnOnce(Platform) -> Result<JsValue> + 'static) -> Self {
        let platform = Platform::default();
        let own = platform.clone();
        Self { work: Box::pin(async move { work(own).await }), platform }
    }
}

#[wasm_bindgen]
impl Verification {
    /// Must not be called again once it has given a result or an error.
    #[wasm_bindgen(unchecked_return_type = "{ question?: any; result?: any }")]
    pub fn resume(&mut self, answer: JsValue) -> Result<JsValue> {
        self.platform.0.set(answer);
        Ok(match self.work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Pending => object(&[("question", self.platform.0.take())]),
            Poll::Ready(result) => object(&[("result", result?)]),
        })
    }
}

impl Platform {
    async fn ask(&self, question: JsValue) -> Input {
        let mut question = Some(question);
        let answer = poll_fn(|_| match question.take() {
            Some(question) => {
                self.0.set(question);
                Poll::Pending
            }
            None => Poll::Ready(self.0.take()),
        });
        Input::new(answer.await, "the answer")
    }
}

impl Verifier for Platform {
    async fn check_point(&self, key: Key<'_>) -> Option<Vec<u8>> {
        self.ask(object(&[("asks", "point".into()), ("key", describe(key))])).await.bytes().ok()
    }

    async fn verifies(&self, Check { key, hash, message, signature }: Check<'_>) -> bool {
        let question = object(&[
            ("asks", "signature".into()),
            ("key", describe(key)),
            ("hash", hash.map(Hash::name).into()),
            ("message", bytes(message)),
            ("signature", bytes(signature)),
        ]);
        self.ask(question).await.boolean() == Ok(true)
    }
}

impl Artifact for Platform {
    async fn next_chunk(&self) -> Result<Option<Vec<u8>>> {
        self.ask(object(&[("asks", "chunk".into())])).await.optional(Input::bytes)
    }
}

fn describe(key: Key<'_>) -> JsValue {
    object(&[("kind", key.kind.name().into()), ("bytes", bytes(key.bytes))])
}
