//! What `js/tokens/wallet.ts` calls. Each change gives `[the record to write, an outcome]`.

use rand_core::Rng;
use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use super::offer::{Issued, Offer};
use crate::Result;
use crate::prelude::*;
use crate::tokens::wallet::{self, Secrets};
use crate::wasm::output::{array, bytes};
use crate::wasm::{now, rng};

#[wasm_bindgen(js_name = walletPrefix)]
pub fn wallet_prefix() -> String {
    wallet::PREFIX.into()
}

#[wasm_bindgen(js_name = requireRoom)]
pub fn require_room(records: usize) -> Result<()> {
    wallet::require_room(records)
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
        Ok(change(record, token.map(|token| JsValue::from(self.0.authorization(&token).as_str()))))
    }
}

#[wasm_bindgen]
pub struct Prefetch {
    claim: wallet::Claim,
    refill: wallet::Refill,
}

#[wasm_bindgen]
impl Prefetch {
    #[wasm_bindgen(constructor)]
    pub fn new(count: usize) -> Result<Self> {
        let mut claim = wallet::Claim([0; _]);
        rng()?.fill_bytes(&mut claim.0);
        Ok(Self { claim, refill: wallet::Refill::new(count) })
    }

    #[wasm_bindgen(js_name = nextRequest)]
    pub fn next_request(&mut self, offer: &Offer, stored: Option<usize>) -> bool {
        self.refill.next_request(stored, offer.0.request_size())
    }

    /// An error that is no reason to fail, or nothing.
    #[wasm_bindgen(js_name = noteGrant, unchecked_return_type = "unknown")]
    pub fn note_grant(&mut self, offer: &Offer, issued: &Issued) -> JsValue {
        self.refill.note_grant(issued.tokens().len(), offer.0.request_size()).into()
    }

    #[wasm_bindgen(unchecked_return_type = "[Uint8Array | undefined, undefined]")]
    pub fn stake(&self, record: Option<Vec<u8>>) -> Result<JsValue> {
        Ok(change(self.claim.stake(Zeroizing::new(record).as_deref())?, JsValue::UNDEFINED))
    }

    #[wasm_bindgen(unchecked_return_type = "[Uint8Array | undefined, undefined]")]
    pub fn release(&self, record: Option<Vec<u8>>) -> Result<JsValue> {
        Ok(change(self.claim.release(Zeroizing::new(record).as_deref())?, JsValue::UNDEFINED))
    }

    /// The outcome is how many tokens are stored, unless the claim is gone.
    #[wasm_bindgen(unchecked_return_type = "[Uint8Array | undefined, number | undefined]")]
    pub fn restock(
        &self,
        offer: &Offer,
        issued: &Issued,
        record: Option<Vec<u8>>,
    ) -> Result<JsValue> {
        let (record, count) =
            offer.0.restock(Zeroizing::new(record).as_deref(), &self.claim, issued.tokens())?;
        Ok(change(record, count))
    }
}

pub(super) fn change(record: Option<Secrets>, outcome: impl Into<JsValue>) -> JsValue {
    array([record.map(|record| bytes(&record)).into(), outcome.into()])
}
