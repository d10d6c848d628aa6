//! What `js/tokens.ts` calls.

mod offer;
mod options;
mod wallet;

use wasm_bindgen::prelude::*;

use self::offer::Offer;
use super::input::{Input, MAX_MESSAGE_BYTES, resolve_url};
use super::output::{array, bytes, integer, object};
use super::{now, rng};
use crate::prelude::*;
use crate::tokens::{self, Challenge, PendingToken, Situation, TokenChallenge};
use crate::url::ServerName;
use crate::{Result, error};

#[wasm_bindgen(js_name = parseChallenges)]
pub fn parse_challenges(header: JsValue) -> Result<JsValue> {
    let challenges = Challenge::parse_all(&options::header(header)?)?;
    Ok(array(challenges.iter().flatten().map(|challenge| {
        let (asked, limit) =
            (&challenge.token_challenge, challenge.rate_limit.iter().flatten().next());
        object(&[
            ("tokenType", asked.token_type().number().into()),
            ("issuerName", asked.issuer_name().into()),
            ("originInfo", array(asked.origins())),
            ("bytes", bytes(asked.as_bytes())),
            ("tokenKey", challenge.token_key.as_deref().map(bytes).into()),
            ("maxAgeSeconds", challenge.max_age.into()),
            ("rateLimit", limit.map(|limit| integer(limit.get())).into()),
        ])
    })))
}

#[wasm_bindgen]
pub struct Policy {
    core: tokens::Policy,
    page: Option<ServerName>,
}

#[wasm_bindgen]
impl Policy {
    /// `own_url` is that of the script's page or worker, and `top_url` that of the page around it.
    #[wasm_bindgen(constructor)]
    pub fn new(options: JsValue, own_url: &JsValue, top_url: &JsValue) -> Result<Self> {
        let page = top_url.as_string().and_then(|url| resolve_url(&url, None).ok());
        Ok(Self {
            core: options::policy(options, own_url.as_string().as_deref())?,
            page: page.map(|url| url.server().clone()),
        })
    }

    pub fn offers(&self, header: JsValue, options: JsValue) -> Result<Vec<Offer>> {
        let options = Input::options(options, &["origin", "signal"])?;
        Ok(self.read(header, &options)?.into_iter().map(Offer).collect())
    }

    #[wasm_bindgen(js_name = offersAhead)]
    pub fn offers_ahead(&self, header: JsValue, options: JsValue) -> Result<Vec<Offer>> {
        let offers =
            self.read(header, &Input::options(options, &["origin", "count", "signal"])?)?;
        let ahead: Vec<_> =
            offers.into_iter().filter(tokens::Offer::can_be_prefetched).map(Offer).collect();
        let reason = "only tokens of types 1 and 2 without a redemption context can be prefetched";
        (!ahead.is_empty()).then_some(ahead).ok_or_else(|| error!(Unsupported, "{reason}"))
    }

    fn read(&self, header: JsValue, options: &Input) -> Result<Vec<tokens::Offer>> {
        let origin = options.get("origin")?.url()?.server().clone();
        let situation = Situation { origin, page: self.page.clone(), time: now() };
        self.core.offers(&options::header(header)?, &situation)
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
        let challenge = Input::new(challenge, "challenge");
        let asked =
            TokenChallenge::decode(&challenge.get("bytes")?.within(MAX_MESSAGE_BYTES)?.bytes()?)?;
        let key = challenge.get("tokenKey")?.key()?;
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
