//! HTTP requests and answers, as `Outgoing` and `Incoming` in `js/host/http.ts`.

use js_sys::Reflect;
use wasm_bindgen::prelude::*;

use super::input::Input;
use super::output::{array, bytes, object};
use crate::http::{Request, Response};
use crate::prelude::*;
use crate::url::HttpUrl;
use crate::{Result, error};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type { Incoming, Outgoing } from "../host/http.js";"#;

#[wasm_bindgen]
extern "C" {
    /// A request for the glue to send.
    #[wasm_bindgen(typescript_type = "Outgoing")]
    pub type Outgoing;

    /// An answer that the glue received.
    #[wasm_bindgen(typescript_type = "Incoming")]
    pub type Incoming;

    /// The URL that answered, after any redirects.
    #[wasm_bindgen(method, getter)]
    pub fn url(this: &Incoming) -> String;

    #[wasm_bindgen(method, getter)]
    fn status(this: &Incoming) -> u16;
}

impl From<&Request> for Outgoing {
    fn from(request: &Request) -> Self {
        object(&[
            ("method", request.method.into()),
            ("url", request.url.as_str().into()),
            ("headers", array(request.headers.iter().map(|(name, value)| array([name, value])))),
            ("body", request.body.as_deref().map(bytes).into()),
        ])
        .unchecked_into()
    }
}

impl Incoming {
    /// Like [`Self::read`], for an answer with keys in it, which a redirect must not have exposed.
    pub fn read_secure(&self) -> Result<Response> {
        HttpUrl::parse(&self.url())
            .and_then(HttpUrl::require_secure)
            .map_err(|_| error!(Policy, "a request for keys was redirected away from https"))?;
        self.read()
    }

    /// Copies the answer in.
    pub fn read(&self) -> Result<Response> {
        let answer = Input::new(self.into(), "the answer");
        // A pair is the glue's own, so its parts need no names for errors, which are slow to make.
        let header = |pair: &Input| {
            let part = |at| Reflect::get_u32(pair.value(), at).ok()?.as_string();
            part(0).zip(part(1)).ok_or_else(|| pair.must_be(&"two strings"))
        };
        Ok(Response {
            status: self.status(),
            headers: answer.get("headers")?.each(header)?,
            body: answer.get("body")?.bytes()?,
        })
    }
}
