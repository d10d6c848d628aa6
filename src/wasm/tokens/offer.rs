//! What `js/tokens/issuer.ts` calls.

use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use crate::cache::Freshness;
use crate::prelude::*;
use crate::tokens::{self, TokenType, wallet};
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::input::resolve_url;
use crate::wasm::platform::{Coroutine, Platform};
use crate::wasm::{now, rng};
use crate::{Result, bail};

#[wasm_bindgen]
#[derive(Clone)]
pub struct Offer(pub(super) tokens::Offer);

#[wasm_bindgen]
impl Offer {
    pub fn copy(&self) -> Self {
        self.clone()
    }

    #[wasm_bindgen(getter, js_name = issuerName)]
    pub fn issuer_name(&self) -> String {
        self.0.issuer.name.clone()
    }

    /// What the client keeps for this type of token.
    #[wasm_bindgen(getter, unchecked_return_type = "'stock' | 'clientKey' | 'credential'")]
    pub fn keeps(&self) -> JsValue {
        match self.0.token_type() {
            TokenType::Voprf | TokenType::BlindRsa => "stock",
            TokenType::RateLimited => "clientKey",
            TokenType::Arc => "credential",
        }
        .into()
    }

    #[wasm_bindgen(getter, js_name = headerPrefix)]
    pub fn header_prefix(&self) -> String {
        self.0.issuer.header_prefix.clone()
    }

    pub fn wanted(&self) -> Option<Outgoing> {
        self.0.wanted().as_ref().map(Outgoing::from)
    }

    #[wasm_bindgen(js_name = lookElsewhere)]
    pub fn look_elsewhere(&mut self) -> bool {
        self.0.look_elsewhere()
    }

    pub fn learn(&mut self, document: &Document) -> Result<()> {
        self.0.learn(&document.core, |url, base| resolve_url(url, Some(base)))
    }

    #[wasm_bindgen(getter, js_name = hasVouchedKeys)]
    pub fn has_vouched_keys(&self) -> bool {
        self.0.has_vouched_keys()
    }

    /// Its result is an [`Issuance`].
    pub fn begin(&self, client_key: Option<Vec<u8>>) -> Coroutine {
        let (offer, client_key) = (self.0.clone(), Zeroizing::new(client_key));
        Coroutine::new(async move |platform: Platform| {
            offer.require_current(now())?;
            let client_key = client_key.as_deref().map(wallet::client_key).transpose()?;
            let issuance = offer.begin(client_key.as_ref(), &platform, &mut rng()?).await?;
            Ok(Issuance(Some(issuance)).into())
        })
    }

    /// The value of `Authorization`.
    #[wasm_bindgen(unchecked_return_type = "string")]
    pub fn authorization(&self, issued: &Issued) -> Result<JsValue> {
        self.0.require_current(now())?;
        Ok(issued.token()?.authorization().as_str().into())
    }
}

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
    pub fn new(answer: &Incoming) -> Result<Self> {
        let response = answer.read_secure()?;
        let freshness = Freshness::of(&response, now());
        let core =
            tokens::Document { status: response.status, url: answer.url(), body: response.body };
        Self::fetched(core, freshness)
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

    fn fetched(core: tokens::Document, freshness: Freshness) -> Result<Self> {
        let record = freshness.to_record(&core.encode()?);
        Ok(Self { core, record, fresh_seconds: freshness.left(now()).as_secs_f64() })
    }
}

/// Freeing it wipes its secrets.
#[wasm_bindgen]
pub struct Issuance(Option<tokens::Issuance>);

#[wasm_bindgen]
impl Issuance {
    #[wasm_bindgen(getter, unchecked_return_type = "Outgoing")]
    pub fn request(&self) -> JsValue {
        self.0.as_ref().map(|issuance| Outgoing::from(&issuance.request)).into()
    }

    #[wasm_bindgen(getter, js_name = identifiesClient)]
    pub fn identifies_client(&self) -> bool {
        self.0.as_ref().is_some_and(|issuance| issuance.identifies_client)
    }

    /// Its result is an [`Issued`].
    pub fn finish(&mut self, answer: &Incoming) -> Result<Coroutine> {
        let Some(issuance) = self.0.take() else { bail!(Internal, "an issuance ends once") };
        let response = answer.read()?;
        Ok(Coroutine::new(async move |platform: Platform| {
            Ok(Issued(issuance.finish(&response, &platform).await?).into())
        }))
    }
}

/// A token or a credential. Freeing it wipes it.
#[wasm_bindgen]
pub struct Issued(pub(super) tokens::Issued);

impl Issued {
    pub(super) fn token(&self) -> Result<&tokens::Token> {
        let tokens::Issued::Token(token) = &self.0 else { bail!(Internal, "that is not a token") };
        Ok(token)
    }
}
