//! An offer, and what its issuance gave.

use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use super::challenge_object;
use crate::prelude::*;
use crate::tokens::{self, Token};
use crate::wasm::input::Input;
use crate::wasm::now;
use crate::wasm::output::object;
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
