//! What `js/tokens/issuer.ts` calls.

use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use super::challenge_object;
use crate::prelude::*;
use crate::tokens::{self, Token, TokenType, wallet};
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::input::Input;
use crate::wasm::output::object;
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
            TokenType::RateLimited => "clientKey",
            TokenType::Arc => "credential",
            _ => "stock",
        }
        .into()
    }

    #[wasm_bindgen(getter, js_name = headerPrefix)]
    pub fn header_prefix(&self) -> String {
        self.0.issuer.header_prefix.clone()
    }

    /// What an attestation is asked for.
    #[wasm_bindgen(getter, unchecked_return_type = "{ origin: string; challenge: any }")]
    pub fn asked(&self) -> JsValue {
        let (origin, challenge) = (self.0.origin().origin(), challenge_object(&self.0.challenge));
        object(&[("origin", origin.into()), ("challenge", challenge)])
    }

    /// An error that is no reason to fail, or nothing.
    #[wasm_bindgen(getter, unchecked_return_type = "unknown")]
    pub fn warning(&self) -> JsValue {
        self.0.warning().into()
    }

    /// How many tokens one issuance asks for.
    #[wasm_bindgen(getter, js_name = batchSize)]
    pub fn batch_size(&self) -> usize {
        self.0.batch().map_or(1, |batch| batch.size.as_usize())
    }

    /// What to give to the wasm for batches, unless [`Self::begin`] will do.
    pub fn order(&self) -> Result<Option<Vec<u8>>> {
        self.0.require_current(now())?;
        self.0.order()?.map(|order| order.encode()).transpose()
    }

    /// Its result is an [`Issuance`].
    pub fn begin(&self, client_key: Option<Vec<u8>>) -> Coroutine {
        let (offer, client_key) = (self.0.clone(), Zeroizing::new(client_key));
        Coroutine::new(async move |platform: Platform| {
            let client_key = client_key.as_deref().map(wallet::client_key).transpose()?;
            let issuance = offer.begin(client_key.as_ref(), &platform, &mut rng()?).await?;
            Ok(Issuance(Some(issuance)).into())
        })
    }

    /// The value of `Authorization`.
    #[wasm_bindgen(unchecked_return_type = "string")]
    pub fn authorization(&self, issued: &Issued) -> Result<JsValue> {
        self.0.require_current(now())?;
        let [token] = issued.tokens() else { bail!(Internal, "that is not one token") };
        Ok(self.0.authorization(token).as_str().into())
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
            Ok(Issued(issuance.finish(&response, now(), &platform).await?).into())
        }))
    }
}

/// Tokens or a credential. Freeing it wipes them.
#[wasm_bindgen]
pub struct Issued(pub(super) tokens::Issued);

#[wasm_bindgen]
impl Issued {
    /// Takes the tokens that an order gave.
    #[wasm_bindgen(constructor)]
    pub fn new(tokens: JsValue) -> Result<Self> {
        let token = |token: &Input| Ok(Token::from_parts(&[&Zeroizing::new(token.bytes()?)]));
        Ok(Self(tokens::Issued::Tokens(Input::new(tokens, "the tokens").each(token)?)))
    }

    #[wasm_bindgen(getter)]
    pub fn count(&self) -> usize {
        self.tokens().len()
    }
}

impl Issued {
    pub(super) fn tokens(&self) -> &[Token] {
        match &self.0 {
            tokens::Issued::Tokens(tokens) => tokens,
            tokens::Issued::Credential(_) => &[],
        }
    }
}
