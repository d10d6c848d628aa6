//! HTTP requests and answers, as `Outgoing` and `Incoming` in `js/host/http.ts`.

use wasm_bindgen::prelude::*;

use super::input::Input;
use super::output::{array, bytes, object};
use crate::Result;
use crate::http::{Request, Response};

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
            ("headers", array(request.headers.iter().map(|(name, value)| array([*name, value])))),
            ("body", request.body.as_deref().map(bytes).into()),
        ])
        .unchecked_into()
    }
}

impl Incoming {
    /// Copies the answer in.
    pub fn read(&self) -> Result<Response> {
        let answer = Input::new(self.into(), "the answer");
        let header = |pair: &Input| Ok((pair.get("0")?.string()?, pair.get("1")?.string()?));
        Ok(Response {
            status: self.status(),
            headers: answer.get("headers")?.items()?.iter().map(header).collect::<Result<_>>()?,
            body: answer.get("body")?.bytes()?,
        })
    }
}
