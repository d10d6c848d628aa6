//! What `js/sandbox.ts` calls.

use rsa::PrivateKey;
use rsa::pkcs8::EncodePrivateKey;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_wasm_bindgen::{Serializer, from_value};
use veilkit::wasm::exchange::Incoming;
use veilkit::wasm::input::Input;
use veilkit::wasm::output::{array, bytes, object};
use veilkit::wasm::{now, rng};
use veilkit::{Result, error, text};
use wasm_bindgen::prelude::*;

use crate::common::internal;
use crate::http::Request;
use crate::{gateway, ledger};

#[wasm_bindgen]
pub struct Servers(crate::Servers);

#[wasm_bindgen]
impl Servers {
    /// `issuer_key` is an RSA key in PKCS #8. WebCrypto makes one far sooner than wasm would.
    #[wasm_bindgen(constructor)]
    pub fn new(issuer_name: &str, issuer_key: &[u8]) -> Result<Self> {
        crate::Servers::new(issuer_name, issuer_key, &mut rng()?).map(Self)
    }

    /// `head` is a [`Request`] without its body.
    #[wasm_bindgen(unchecked_return_type = "Omit<Incoming, 'url'> & { body: BufferSource }")]
    pub fn handle(&mut self, head: JsValue, body: Vec<u8>) -> Result<JsValue> {
        let request = Request { body, ..from_value(head).map_err(internal)? };
        let response = self.0.handle(&request, &mut rng()?)?;
        Ok(object(&[
            ("status", response.status.into()),
            ("headers", array(response.headers.iter().map(|(name, value)| array([name, value])))),
            ("body", bytes(&response.body)),
        ]))
    }

    #[wasm_bindgen(js_name = rotateTokenKeys)]
    pub fn rotate_token_keys(&mut self, issuer_key: &[u8]) -> Result<()> {
        self.0.issuer.rotate_keys(issuer_key, &mut rng()?)
    }

    #[wasm_bindgen(js_name = rotateAggregatorKeys)]
    pub fn rotate_aggregator_keys(&mut self, is_graceful: bool) -> Result<()> {
        self.0.aggregators.rotate_keys(is_graceful, &mut rng()?);
        Ok(())
    }

    #[wasm_bindgen(js_name = setLeader)]
    pub fn set_leader(&mut self, settings: JsValue) -> Result<()> {
        self.0.aggregators.leader = options(settings)?;
        Ok(())
    }

    #[wasm_bindgen(js_name = closeHour)]
    pub fn close_hour(&mut self, task_id: &str, time: JsValue) -> Result<()> {
        self.0.aggregators.close_hour(task_id, Input::new(time, "time").seconds_since_epoch()?)
    }
}

/// An RSA key in PKCS #8, for where there is no WebCrypto to make one.
#[wasm_bindgen(js_name = generateIssuerKey)]
pub fn generate_issuer_key(bits: usize) -> Result<Vec<u8>> {
    let key = PrivateKey::new(&mut rng()?, bits).map_err(internal)?;
    Ok(key.to_pkcs8_der().map_err(internal)?.as_bytes().to_vec())
}

/// A ledger of its own.
#[wasm_bindgen]
pub struct Ledger(ledger::Ledger);

#[wasm_bindgen]
impl Ledger {
    #[wasm_bindgen(constructor)]
    pub fn new(setup: JsValue) -> Result<Self> {
        Ok(Self(ledger::Ledger::new(options(setup)?, &mut rng()?)))
    }

    pub fn append(
        &mut self,
        claim_digest: Vec<u8>,
        transaction_hash: Option<Vec<u8>>,
        evidence: Option<String>,
    ) -> usize {
        self.0.append(claim_digest, transaction_hash, evidence)
    }

    pub fn register(&mut self, payload: &[u8]) -> Result<Vec<u8>> {
        self.0.register(payload, now().as_secs())
    }

    pub fn receipt(&mut self, proofs: JsValue) -> Result<Vec<u8>> {
        self.0.receipt(&options(proofs)?, now().as_secs())
    }

    #[wasm_bindgen(js_name = jsonReceipt)]
    pub fn json_receipt(&self, entry: JsValue) -> Result<JsValue> {
        document(&self.0.json_receipt(options(entry)?)?)
    }

    pub fn recover(&mut self) -> Result<()> {
        self.0.recover(&mut rng()?);
        Ok(())
    }

    pub fn size(&self) -> usize {
        self.0.size()
    }

    pub fn root(&self) -> String {
        text::to_hex(&self.0.root())
    }

    pub fn keys(&self) -> Result<JsValue> {
        document(&self.0.keys()?)
    }

    #[wasm_bindgen(js_name = authorKeys)]
    pub fn author_keys(&self) -> Result<JsValue> {
        document(&self.0.author_keys()?)
    }

    #[wasm_bindgen(js_name = authorId)]
    pub fn author_id(&self) -> Result<Option<String>> {
        self.0.author_id()
    }

    pub fn certificate(&self) -> Result<String> {
        self.0.certificate()
    }
}

#[wasm_bindgen]
pub struct Gateway(gateway::Gateway);

#[wasm_bindgen]
impl Gateway {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Result<Self> {
        Ok(Self(gateway::Gateway::new(1, &mut rng()?)))
    }

    pub fn keys(&self) -> Result<Vec<u8>> {
        self.0.keys()
    }

    pub fn rotate(&mut self) -> Result<()> {
        self.0 = self.0.successor(&mut rng()?);
        Ok(())
    }

    pub fn open(&self, request: &[u8]) -> Result<Opened> {
        self.0.open(request).map(Opened)
    }
}

#[wasm_bindgen]
pub struct Opened(gateway::Opened);

#[wasm_bindgen]
impl Opened {
    #[wasm_bindgen(unchecked_return_type = "Required<Outgoing>")]
    pub fn request(&self) -> Result<JsValue> {
        let gateway::InnerRequest { method, url, headers, body } = self.0.request()?;
        Ok(object(&[
            ("method", method.into()),
            ("url", url.into()),
            ("headers", array(headers.iter().map(|(name, value)| array([name, value])))),
            ("body", bytes(&body)),
        ]))
    }

    pub fn seal(&self, response: &Incoming) -> Result<Vec<u8>> {
        self.0.seal(&response.read()?, &mut rng()?)
    }
}

/// The body of a request to the collector. `JSON.stringify` refuses a bigint.
#[wasm_bindgen(js_name = jsonBody)]
pub fn json_body(value: JsValue) -> Result<String> {
    Ok(options::<Value>(value)?.to_string())
}

/// By way of a `Value`: read straight into a struct, an unknown option would pass unseen.
fn options<T: DeserializeOwned>(given: JsValue) -> Result<T> {
    let mut value: Value = from_value(given).map_err(|cause| error!(InvalidArgument, "{cause}"))?;
    if let Some(members) = value.as_object_mut() {
        // `undefined` arrives as null, and means that the option is left out.
        members.retain(|_, member| !member.is_null());
    }
    T::deserialize(value).map_err(|cause| error!(InvalidArgument, "{cause}"))
}

fn document(value: &Value) -> Result<JsValue> {
    value.serialize(&Serializer::json_compatible()).map_err(internal)
}
