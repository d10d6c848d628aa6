//! Lets work wait for JavaScript, as a generator does: it yields questions, and is resumed with the
//! answers. Unlike a promise that the wasm holds, this shows a trap to the caller, and freeing it
//! wipes its secrets at once.

#[cfg(any(feature = "dap", feature = "ohttp", feature = "tokens"))]
mod ciphers;
#[cfg(feature = "receipts")]
mod signatures;

use alloc::rc::Rc;
use core::cell::RefCell;
use core::future::poll_fn;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::input::Input;
use super::output::object;
use crate::Result;
use crate::prelude::*;

/// Work that `js/host/coroutine.ts` drives.
#[wasm_bindgen]
pub struct Coroutine {
    work: Pin<Box<dyn Future<Output = Result<JsValue>>>>,
    platform: Platform,
}

/// What the work asks through.
#[derive(Clone, Default)]
pub struct Platform(Rc<Round>);

/// The questions since the last pause, and the answers to those before it, in the same order.
#[derive(Default)]
struct Round {
    questions: RefCell<Array>,
    answers: RefCell<Array>,
}

impl Coroutine {
    /// Does nothing until it is first resumed.
    pub fn new<F>(work: impl FnOnce(Platform) -> F) -> Self
    where
        F: Future<Output = Result<JsValue>> + 'static,
    {
        let platform = Platform::default();
        Self { work: Box::pin(work(platform.clone())), platform }
    }
}

#[wasm_bindgen]
impl Coroutine {
    /// Must not be called again once it has given a result or an error.
    #[wasm_bindgen(unchecked_return_type = "{ questions?: any[]; result?: any }")]
    pub fn resume(&mut self, answers: Array) -> Result<JsValue> {
        let Round { questions, answers: slot } = &*self.platform.0;
        slot.replace(answers);
        Ok(match self.work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Pending => object(&[("questions", questions.take().into())]),
            Poll::Ready(result) => object(&[("result", result?)]),
        })
    }
}

impl Platform {
    /// Asks now. The answer is there from the next time that the work is resumed.
    pub fn ask(&self, question: &[(&str, JsValue)]) -> impl Future<Output = Input> + use<'_> {
        self.put(&object(question))
    }

    fn put(&self, question: &JsValue) -> impl Future<Output = Input> + use<'_> {
        let Round { questions, answers } = &*self.0;
        let index = questions.borrow().push(question) - 1;
        let mut has_paused = false;
        poll_fn(move |_| {
            if !core::mem::replace(&mut has_paused, true) {
                return Poll::Pending;
            }
            Poll::Ready(Input::new(answers.borrow().get(index), "the answer"))
        })
    }
}
