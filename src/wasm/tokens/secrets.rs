//! The wallet's Client Keys and credentials, which only type 3 and ARC have.

use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use super::offer::{Issued, Offer};
use super::wallet::change;
use crate::prelude::*;
use crate::tokens::{self, TokenType, wallet};
use crate::wasm::output::bytes;
use crate::wasm::{now, rng};
use crate::{Result, bail};

#[wasm_bindgen(js_name = newClientKey, unchecked_return_type = "Uint8Array")]
pub fn new_client_key() -> Result<JsValue> {
    Ok(bytes(&wallet::new_client_key(&mut rng()?)))
}

#[wasm_bindgen]
impl Offer {
    pub fn copy(&self) -> Self {
        Self(self.0.clone())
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

    #[wasm_bindgen(js_name = unownedRecordName)]
    pub fn unowned_record_name(&self) -> Result<Option<String>> {
        self.0.unowned_record_name()
    }

    #[wasm_bindgen(unchecked_return_type = "[Uint8Array | undefined, Reservation | undefined]")]
    pub fn reserve(&self, record: Vec<u8>) -> Result<JsValue> {
        self.0.require_current(now())?;
        let (record, reserved) =
            self.0.terms()?.reserve(&Zeroizing::new(record), &mut rng()?)?.unzip();
        Ok(change(record, reserved.map(Reservation)))
    }

    #[wasm_bindgen(js_name = reserveUnowned, unchecked_return_type = "[Uint8Array | undefined, Reservation | undefined]")]
    pub fn reserve_unowned(&self, record: Vec<u8>) -> Result<JsValue> {
        self.0.require_current(now())?;
        let (terms, origin) = (self.0.terms()?, self.0.origin().server());
        let (record, reserved) =
            terms.reserve_unowned(&Zeroizing::new(record), origin, &mut rng()?)?;
        Ok(change(record, reserved.map(Reservation)))
    }
}

#[wasm_bindgen]
impl Issued {
    #[wasm_bindgen(js_name = credentialRecord, unchecked_return_type = "Uint8Array")]
    pub fn credential_record(&self) -> Result<JsValue> {
        let tokens::Issued::Credential(credential) = &self.0 else {
            bail!(Internal, "that is not a credential")
        };
        Ok(bytes(&wallet::hold(credential)?))
    }
}

/// Freeing it wipes its copy of the credential.
#[wasm_bindgen]
pub struct Reservation(wallet::Reservation);

#[wasm_bindgen]
impl Reservation {
    /// The value of `Authorization`. This frees the reservation.
    #[wasm_bindgen(unchecked_return_type = "string")]
    pub fn redeem(self, offer: &Offer) -> Result<JsValue> {
        Ok(offer.0.authorization(&self.0.redeem(&mut rng()?)?).as_str().into())
    }
}
