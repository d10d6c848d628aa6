//! What `js/tokens/published.ts` and `js/tokens/issuer.ts` call to learn what an issuer publishes.

use wasm_bindgen::prelude::*;

use super::offer::Offer;
use crate::Result;
use crate::cache::Freshness;
use crate::http::Response;
use crate::prelude::*;
use crate::tokens::refetch::Refetches;
use crate::tokens::{self, wallet};
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::input::resolve_url;
use crate::wasm::now;

/// A directory, or a key that one points to.
#[wasm_bindgen]
pub struct Document {
    core: tokens::Document,
    /// What to store, if it may be kept.
    #[wasm_bindgen(readonly, getter_with_clone)]
    pub record: Option<Vec<u8>>,
    #[wasm_bindgen(readonly, js_name = freshSeconds)]
    pub fresh_seconds: f64,
}

#[wasm_bindgen]
impl Document {
    #[wasm_bindgen(constructor)]
    pub fn new(answer: &Incoming, is_name_key: bool) -> Result<Self> {
        Self::answered(answer.read_secure()?, answer.url(), is_name_key)
    }

    /// The note of a request that failed.
    pub fn unanswered() -> Result<Self> {
        let response = Response { status: tokens::Document::UNANSWERED, ..Response::default() };
        Self::answered(response, String::new(), false)
    }

    #[wasm_bindgen(js_name = fromRecord)]
    pub fn from_record(record: &[u8]) -> Option<Self> {
        let (freshness, content) = Freshness::from_record(record, now())?;
        Self::fetched(tokens::Document::decode(content).ok()?, freshness).ok()
    }

    #[wasm_bindgen(js_name = recordName)]
    pub fn record_name(url: &str) -> String {
        format!("{}directory/{url}", wallet::PREFIX)
    }

    #[wasm_bindgen(getter, js_name = isConclusive)]
    pub fn is_conclusive(&self) -> bool {
        self.core.is_conclusive()
    }

    /// Whether it stands for something that is not there.
    #[wasm_bindgen(getter, js_name = isAbsence)]
    pub fn is_absence(&self) -> bool {
        !(200..300).contains(&self.core.status)
    }

    fn answered(mut response: Response, url: String, is_name_key: bool) -> Result<Self> {
        let retry_after = response.retry_after(now());
        tokens::Document::settle_lifetime(&mut response, is_name_key);
        let freshness = Freshness::of(&response, now());
        let Response { status, body, .. } = response;
        Self::fetched(tokens::Document { status, url, body, retry_after }, freshness)
    }

    fn fetched(core: tokens::Document, freshness: Freshness) -> Result<Self> {
        let record = freshness.to_record(&core.encode()?);
        Ok(Self { core, record, fresh_seconds: freshness.left(now()).as_secs_f64() })
    }
}

#[wasm_bindgen]
impl Offer {
    pub fn wanted(&self) -> Option<Outgoing> {
        self.0.wanted().as_ref().map(Outgoing::from)
    }

    #[wasm_bindgen(getter, js_name = wantsNameKey)]
    pub fn wants_name_key(&self) -> bool {
        self.0.wants_name_key()
    }

    pub fn learn(&mut self, document: &Document) -> Result<bool> {
        self.0.learn(&document.core, |url, base| resolve_url(url, Some(base)))
    }

    #[wasm_bindgen(js_name = doWithout)]
    pub fn do_without(&mut self, is_silent: bool, status: Option<u16>) -> bool {
        // Some file servers answer 403 for what they lack.
        self.0.do_without(is_silent || matches!(status, Some(403 | 410)))
    }

    #[wasm_bindgen(getter, js_name = mayBeOutdated)]
    pub fn may_be_outdated(&self) -> bool {
        self.0.may_be_outdated()
    }

    #[wasm_bindgen(js_name = mayRefetch)]
    #[expect(clippy::needless_pass_by_value, reason = "the bindings take no optional slice")]
    pub fn may_refetch(&self, record: Option<Vec<u8>>) -> bool {
        Refetches::of(self.0.directory_digest(), record.as_deref()).allow_another(now())
    }

    #[wasm_bindgen(js_name = recordRefetch)]
    #[expect(clippy::needless_pass_by_value, reason = "the bindings take no optional slice")]
    pub fn record_refetch(&self, record: Option<Vec<u8>>, was_answered: bool) -> Vec<u8> {
        Refetches::of(self.0.directory_digest(), record.as_deref())
            .record_another(was_answered, now())
    }
}
