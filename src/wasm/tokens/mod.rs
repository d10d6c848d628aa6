//! What `js/tokens.ts` and `js/tokens/type2.ts` call.

mod challenge;
mod failure;
#[cfg(feature = "module-tokens")]
mod issuance;
mod lookup;
mod offer;
mod options;
#[cfg(feature = "module-tokens")]
mod secrets;
#[cfg(feature = "module-type2")]
mod type2;
mod wallet;

use wasm_bindgen::prelude::*;

use self::offer::Candidates;
use super::input::{Input, MAX_MESSAGE_BYTES, resolve_url};
use super::output::bytes;
use super::{now, rng};
use crate::prelude::*;
use crate::tokens::{self, PendingToken, Situation};
use crate::url::ServerName;
use crate::{Result, error};

#[wasm_bindgen]
pub struct Policy {
    core: tokens::Policy,
    page: Option<ServerName>,
    quotes_token: Option<bool>,
}

#[wasm_bindgen]
impl Policy {
    /// `own_url` is that of the script's page or worker, and `top_url` that of the page around it.
    #[wasm_bindgen(constructor)]
    pub fn new(options: JsValue, own_url: &JsValue, top_url: &JsValue) -> Result<Self> {
        let page = top_url.as_string().and_then(|url| resolve_url(&url, None).ok());
        let options = Input::options(options, options::OF_CLIENT)?;
        Ok(Self {
            core: options::policy(&options, own_url.as_string().as_deref())?,
            page: page.map(|url| url.server().clone()),
            quotes_token: options.get("quoteToken")?.optional(Input::boolean)?,
        })
    }

    pub fn offers(&self, header: JsValue, options: JsValue) -> Result<Candidates> {
        let mut situation = self.situation(&Input::options(options, &["origin", "signal"])?)?;
        situation.quotes_token.get_or_insert(true);
        Ok(self.read(header, &situation)?.into())
    }

    /// For `client.fetch`, whose request has had tokens at the URLs in `answered`.
    #[wasm_bindgen(js_name = offersInFetch)]
    pub fn offers_in_fetch(&self, header: JsValue, request: JsValue) -> Result<Candidates> {
        let request = Input::options(request, &["origin", "answered"])?;
        let situation = self.situation(&request)?;
        situation.require_unanswered(&request.get("answered")?.each(Input::url)?)?;
        Ok(self.read(header, &situation)?.into())
    }

    #[wasm_bindgen(js_name = offersAhead)]
    pub fn offers_ahead(&self, header: JsValue, options: JsValue) -> Result<Candidates> {
        let situation =
            self.situation(&Input::options(options, &["origin", "count", "signal"])?)?;
        let (mut ahead, mut refusal) = (Vec::new(), None);
        for offer in self.read(header, &situation)? {
            match offer.ahead() {
                Ok(offer) => ahead.push(offer),
                Err(reason) => refusal = refusal.or(Some(reason)),
            }
        }
        refusal.filter(|_| ahead.is_empty()).map_or(Ok(ahead.into()), Err)
    }

    fn situation(&self, options: &Input) -> Result<Situation> {
        let (origin, page) = (options.get("origin")?.url()?, self.page.clone());
        Ok(Situation { origin, page, time: now(), quotes_token: self.quotes_token })
    }

    fn read(&self, header: JsValue, situation: &Situation) -> Result<Vec<tokens::Offer>> {
        self.core.offers(&options::header(header)?, situation)
    }
}

#[wasm_bindgen(js_name = prefetchCount)]
pub fn prefetch_count(options: JsValue) -> Result<u32> {
    options::count(&Input::options(options, &["origin", "count", "signal"])?)
}

/// An issuance over the caller's own transport.
#[wasm_bindgen]
pub struct TokenRequest {
    /// Enforces at run time what moving it enforces in Rust.
    pending: Option<PendingToken>,
    body: Vec<u8>,
}

#[wasm_bindgen]
impl TokenRequest {
    #[wasm_bindgen(constructor)]
    pub fn new(challenge: JsValue) -> Result<Self> {
        let (asked, key) = options::challenge(challenge)?;
        let (pending, body) = PendingToken::new(&asked, &key, &mut rng()?)?;
        Ok(Self { pending: Some(pending), body })
    }

    #[wasm_bindgen(getter, unchecked_return_type = "Uint8Array<ArrayBuffer>")]
    pub fn body(&self) -> JsValue {
        bytes(&self.body)
    }

    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer>")]
    pub fn finalize(&mut self, response: JsValue) -> Result<JsValue> {
        let response = Input::new(response, "the response").within(MAX_MESSAGE_BYTES)?.bytes()?;
        let pending = self.pending.take().ok_or_else(|| {
            error!(InvalidArgument, "finalize works once: make a new request for another token")
        })?;
        Ok(bytes(pending.finalize(&response)?.as_bytes()))
    }
}
