//! A header's offers, one of them, and what its issuance gave.

use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use super::challenge::challenge_object;
use super::failure;
use crate::prelude::*;
use crate::tokens::{self, Token};
use crate::wasm::input::Input;
use crate::wasm::now;
use crate::wasm::output::{array, object};
use crate::{Result, bail};

#[wasm_bindgen]
pub struct Candidates(tokens::Candidates);

impl From<Vec<tokens::Offer>> for Candidates {
    fn from(offers: Vec<tokens::Offer>) -> Self {
        Self(tokens::Candidates::new(offers))
    }
}

#[wasm_bindgen]
impl Candidates {
    #[wasm_bindgen(js_name = takeNext)]
    pub fn take_next(&mut self) -> Option<Offer> {
        self.0.take_next().map(Offer)
    }

    #[wasm_bindgen(js_name = urlsToRefetch, unchecked_return_type = "string[]")]
    pub fn urls_to_refetch(&mut self, offer: &Offer) -> JsValue {
        array(self.0.urls_to_refetch(&offer.0))
    }

    #[wasm_bindgen(js_name = passOver)]
    pub fn pass_over(&mut self, offer: &Offer, error: &JsValue, was_requested: bool) -> bool {
        self.0.pass_over(&offer.0, failure::read(error), was_requested)
    }
}

#[wasm_bindgen]
pub struct Offer(pub(super) tokens::Offer);

#[wasm_bindgen]
impl Offer {
    #[wasm_bindgen(getter, js_name = issuerName)]
    pub fn issuer_name(&self) -> String {
        self.0.issuer.name.clone()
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

    /// The value of `Authorization`.
    #[wasm_bindgen(unchecked_return_type = "string")]
    pub fn authorization(&self, issued: &Issued) -> Result<JsValue> {
        self.0.require_current(now())?;
        let [token] = issued.tokens() else { bail!(Internal, "that is not one token") };
        Ok(self.0.authorization(token).as_str().into())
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
}

impl Issued {
    pub(super) fn tokens(&self) -> &[Token] {
        match &self.0 {
            tokens::Issued::Tokens(tokens) => tokens,
            tokens::Issued::Credential(_) => &[],
        }
    }
}
