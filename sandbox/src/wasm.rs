//! What `js/sandbox.ts` calls.

use veilkit::Result;
use veilkit::wasm::output::{array, bytes, object};
use veilkit::wasm::rng;
use wasm_bindgen::prelude::*;

use crate::http::Request;
use crate::internal;

#[wasm_bindgen]
pub struct Servers(crate::Servers);

#[wasm_bindgen]
impl Servers {
    /// `issuer_key` is an RSA key in PKCS #8. WebCrypto makes one far sooner than wasm would.
    #[wasm_bindgen(constructor)]
    pub fn new(issuer_name: String, issuer_key: &[u8]) -> Result<Self> {
        crate::Servers::new(issuer_name, issuer_key, &mut rng()?).map(Self)
    }

    /// `head` is a [`Request`] in JSON.
    #[wasm_bindgen(unchecked_return_type = "Omit<Incoming, 'url'> & { body: BufferSource }")]
    pub fn handle(&mut self, head: &str, body: Vec<u8>) -> Result<JsValue> {
        let request = Request { body, ..serde_json::from_str(head).map_err(internal)? };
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
    pub fn rotate_aggregator_keys(&mut self) -> Result<()> {
        self.0.aggregators.rotate_keys(&mut rng()?);
        Ok(())
    }
}
