//! Which issuances need an order, and those that do not. `veilkit/tokens/type2` orders all its tokens.

use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use super::offer::{Issued, Offer};
use super::{TokenRequest, options};
use crate::prelude::*;
use crate::tokens::{self, Order, wallet};
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::platform::{Coroutine, Platform};
use crate::wasm::{now, rng};
use crate::{Result, bail};

#[wasm_bindgen]
impl TokenRequest {
    /// What to give to the wasm for batches, if the challenge is of one of its types.
    pub fn order(challenge: JsValue) -> Result<Option<Vec<u8>>> {
        let (asked, key) = options::challenge(challenge)?;
        Order::new(&asked, &key, None).map(|order| order.encode()).transpose()
    }
}

#[wasm_bindgen]
impl Offer {
    #[wasm_bindgen(getter, js_name = headerPrefix)]
    pub fn header_prefix(&self) -> String {
        self.0.issuer.header_prefix.clone()
    }

    /// What to give to the wasm for batches, unless `begin` will do.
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
