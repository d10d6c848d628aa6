//! What `js/tokens/wallet.ts` calls. Each change gives `[the record to write, an outcome]`.

use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use super::offer::{Issued, Offer};
use crate::prelude::*;
use crate::tokens::wallet::{self, Secrets};
use crate::wasm::output::{array, bytes};
use crate::wasm::{now, rng};
use crate::{Result, bail, tokens};

#[wasm_bindgen(js_name = walletPrefix)]
pub fn wallet_prefix() -> String {
    wallet::PREFIX.into()
}

#[wasm_bindgen(js_name = requireRoom)]
pub fn require_room(records: usize) -> Result<()> {
    wallet::require_room(records)
}

#[wasm_bindgen(js_name = newClientKey, unchecked_return_type = "Uint8Array")]
pub fn new_client_key() -> Result<JsValue> {
    Ok(bytes(&wallet::new_client_key(&mut rng()?)))
}

#[wasm_bindgen]
impl Offer {
    #[wasm_bindgen(js_name = recordName)]
    pub fn record_name(&self) -> Result<Option<String>> {
        self.0.record_name()
    }

    /// The outcome is the value of `Authorization`.
    #[wasm_bindgen(unchecked_return_type = "[Uint8Array | undefined, string | undefined]")]
    pub fn spend(&self, record: Vec<u8>) -> Result<JsValue> {
        self.0.require_current(now())?;
        let (record, token) = self.0.spend(&Zeroizing::new(record))?;
        Ok(change(record, token.map(|token| JsValue::from(token.authorization().as_str()))))
    }

    /// Drops what is withdrawn, and counts the rest.
    #[wasm_bindgen(js_name = takeStock, unchecked_return_type = "[Uint8Array | undefined, number]")]
    pub fn take_stock(&self, record: Vec<u8>) -> Result<JsValue> {
        let (record, count) = self.0.restock(Some(&Zeroizing::new(record)), None)?;
        Ok(change(record, count))
    }

    #[wasm_bindgen(unchecked_return_type = "[Uint8Array | undefined, number]")]
    pub fn restock(&self, issued: &Issued, record: Option<Vec<u8>>) -> Result<JsValue> {
        let record = Zeroizing::new(record);
        let (record, count) = self.0.restock(record.as_deref(), Some(issued.token()?))?;
        Ok(change(record, count))
    }

    #[wasm_bindgen(unchecked_return_type = "[Uint8Array | undefined, Reservation | undefined]")]
    pub fn reserve(&self, record: Vec<u8>) -> Result<JsValue> {
        self.0.require_current(now())?;
        let (record, reserved) =
            self.0.terms()?.reserve(&Zeroizing::new(record), &mut rng()?)?.unzip();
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
    pub fn redeem(self) -> Result<JsValue> {
        Ok(self.0.redeem(&mut rng()?)?.authorization().as_str().into())
    }
}

fn change(record: Option<Secrets>, outcome: impl Into<JsValue>) -> JsValue {
    array([record.map(|record| bytes(&record)).into(), outcome.into()])
}
