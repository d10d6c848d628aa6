//! What `js/tokens/directories.ts` and `js/tokens/published.ts` call to learn what an issuer publishes.

use wasm_bindgen::prelude::*;

use super::failure;
use super::offer::Offer;
use crate::Result;
use crate::http::Response;
use crate::prelude::*;
use crate::tokens::refetch::Refetches;
use crate::tokens::{Document, wallet};
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::input::resolve_url;
use crate::wasm::now;
use crate::wasm::output::{array, bytes};

#[wasm_bindgen(js_name = directoryRecordName)]
pub fn directory_record_name(url: &str) -> String {
    format!("{}directory/{url}", wallet::PREFIX)
}

/// What to store of an answer, if it may be kept.
#[wasm_bindgen(js_name = answerRecord, unchecked_return_type = "Uint8Array | undefined")]
pub fn answer_record(answer: &Incoming, is_name_key: bool) -> Result<JsValue> {
    Ok(fetched(answer, is_name_key)?.1.as_deref().map(bytes).into())
}

/// The note of a request that failed.
#[wasm_bindgen(js_name = unansweredRecord, unchecked_return_type = "Uint8Array | undefined")]
pub fn unanswered_record() -> Result<JsValue> {
    let response = Response { status: Document::UNANSWERED, ..Response::default() };
    Ok(Document::fetched(response, String::new(), false, now())?.1.as_deref().map(bytes).into())
}

#[wasm_bindgen(js_name = isConclusive)]
pub fn is_conclusive(status: u16) -> bool {
    Document::is_conclusive(status)
}

#[wasm_bindgen]
impl Offer {
    #[wasm_bindgen(js_name = beginLookup)]
    pub fn begin_lookup(&mut self) -> Result<()> {
        self.0.begin_lookup()
    }

    pub fn wanted(&self) -> Option<Outgoing> {
        self.0.wanted().as_ref().map(Outgoing::from)
    }

    #[wasm_bindgen(getter, js_name = wantsNameKey)]
    pub fn wants_name_key(&self) -> bool {
        self.0.wants_name_key()
    }

    /// Whether the record will do. If not, the issuer must be asked.
    #[wasm_bindgen(js_name = learnRecord)]
    pub fn learn_record(&mut self, record: &[u8]) -> Result<bool> {
        Document::from_record(record, now()).map_or(Ok(false), |document| self.learn(&document))
    }

    #[wasm_bindgen(js_name = learnAnswer)]
    pub fn learn_answer(&mut self, answer: &Incoming) -> Result<()> {
        self.learn(&fetched(answer, self.0.wants_name_key())?.0).map(drop)
    }

    #[wasm_bindgen(js_name = doWithout)]
    pub fn do_without(&mut self, error: &JsValue) -> bool {
        self.0.do_without(failure::read(error))
    }

    #[wasm_bindgen(js_name = urlsToForget, unchecked_return_type = "string[]")]
    pub fn urls_to_forget(&self, error: &JsValue) -> JsValue {
        array(&self.0.urls_to_forget(failure::read(error))[..])
    }

    #[wasm_bindgen(js_name = urlsToRefetch, unchecked_return_type = "string[]")]
    pub fn urls_to_refetch(&self, error: &JsValue) -> JsValue {
        array(self.0.urls_to_refetch(failure::read(error)))
    }

    #[wasm_bindgen(js_name = mayRefetch)]
    pub fn may_refetch(&self, record: &[u8]) -> bool {
        Refetches::of(self.0.directory_digest(), record).allow_another(now())
    }

    #[wasm_bindgen(js_name = recordRefetch, unchecked_return_type = "Uint8Array")]
    pub fn record_refetch(&self, record: &[u8], was_answered: bool) -> JsValue {
        bytes(&Refetches::of(self.0.directory_digest(), record).record_another(was_answered, now()))
    }

    fn learn(&mut self, document: &Document) -> Result<bool> {
        self.0.learn(document, |url, base| resolve_url(url, Some(base)))
    }
}

fn fetched(answer: &Incoming, is_name_key: bool) -> Result<(Document, Option<Vec<u8>>)> {
    Document::fetched(answer.read_secure()?, answer.url(), is_name_key, now())
}
