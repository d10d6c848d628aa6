//! What `js/tokens.ts` calls.

mod options;

use wasm_bindgen::prelude::*;

use super::exchange::{Incoming, Outgoing};
use super::input::{Input, resolve_url};
use super::output::{array, bytes, object};
use super::{now, rng};
use crate::http::Request;
use crate::tokens::{self, Challenge, PendingToken, TokenChallenge};
use crate::url::HttpUrl;
use crate::{Result, error};

#[wasm_bindgen(js_name = parseChallenges)]
pub fn parse_challenges(header: JsValue) -> Result<JsValue> {
    let challenges = Challenge::parse_all(&options::header(header)?)?;
    Ok(array(challenges.iter().flatten().map(|challenge| {
        let asked = &challenge.token_challenge;
        object(&[
            ("tokenType", asked.token_type().number().into()),
            ("issuerName", asked.issuer_name().into()),
            ("originInfo", array(asked.origins())),
            ("bytes", bytes(asked.as_bytes())),
            ("tokenKey", challenge.token_key.as_deref().map(bytes).into()),
            ("maxAgeSeconds", challenge.max_age.into()),
        ])
    })))
}

#[wasm_bindgen]
pub struct Policy(tokens::Policy);

#[wasm_bindgen]
impl Policy {
    #[wasm_bindgen(constructor)]
    pub fn new(options: JsValue, page_url: &JsValue) -> Result<Self> {
        options::policy(options, page_url.as_string().as_deref()).map(Self)
    }

    pub fn offers(&self, header: JsValue, options: JsValue) -> Result<Vec<Offer>> {
        let origin = Input::options(options, &["origin", "signal"])?.get("origin")?.url()?;
        let offers = self.0.offers(&options::header(header)?, origin.server())?;
        Ok(offers.into_iter().map(Offer).collect())
    }
}

#[wasm_bindgen]
pub struct Offer(tokens::Offer);

#[wasm_bindgen]
impl Offer {
    #[wasm_bindgen(getter, js_name = issuerName)]
    pub fn issuer_name(&self) -> String {
        self.0.issuer.name.clone()
    }

    #[wasm_bindgen(js_name = directoryRequest)]
    pub fn directory_request(&self) -> Option<Outgoing> {
        self.0.issuer.directory_request().as_ref().map(Outgoing::from)
    }

    #[wasm_bindgen(js_name = readDirectory)]
    pub fn read_directory(&self, answer: &Incoming) -> Result<Directory> {
        let response = answer.read()?;
        Ok(Directory {
            content: self.0.issuer.read_directory(&response)?,
            url: Some(answer.url()),
            fresh_seconds: response.freshness(now()).as_secs_f64(),
        })
    }

    pub fn begin(&self, directory: &Directory) -> Result<Issuance> {
        let url = self.0.issuer.request_url.clone().map_or_else(|| directory.request_url(), Ok)?;
        let key = self.0.token_key(&directory.content, now())?;
        let (pending, body) =
            PendingToken::new(&self.0.challenge.token_challenge, key, &mut rng()?)?;
        Ok(Issuance {
            pending: Once(Some(pending)),
            request: PendingToken::http_request(&url, body),
        })
    }
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Directory {
    content: tokens::Directory,
    url: Option<String>,
    #[wasm_bindgen(readonly, js_name = freshSeconds)]
    pub fresh_seconds: f64,
}

#[wasm_bindgen]
impl Directory {
    /// Stands in for a directory that is not needed.
    pub fn empty() -> Self {
        Self::default()
    }

    fn request_url(&self) -> Result<HttpUrl> {
        let resolve = |uri| resolve_url(uri, self.url.as_deref())?.require_secure();
        self.content.request_uri().and_then(|uri| resolve(uri).ok()).ok_or_else(|| {
            error!(Malformed, "the issuer's directory has no issuer-request-uri that is https")
        })
    }
}

/// An issuance over HTTP. Freeing it wipes its secrets.
#[wasm_bindgen]
pub struct Issuance {
    pending: Once,
    request: Request,
}

#[wasm_bindgen]
impl Issuance {
    #[wasm_bindgen(getter)]
    pub fn request(&self) -> Outgoing {
        (&self.request).into()
    }

    /// The value of `Authorization`.
    #[wasm_bindgen(unchecked_return_type = "string")]
    pub fn finish(&mut self, answer: &Incoming) -> Result<JsValue> {
        Ok(self.pending.take()?.finalize_http(&answer.read()?)?.authorization().as_str().into())
    }
}

/// An issuance over the caller's own transport.
#[wasm_bindgen]
pub struct TokenRequest {
    pending: Once,
    body: Vec<u8>,
}

#[wasm_bindgen]
impl TokenRequest {
    #[wasm_bindgen(constructor)]
    pub fn new(challenge: JsValue) -> Result<Self> {
        let challenge = Input::new(challenge, "challenge");
        let asked = TokenChallenge::decode(&challenge.get("bytes")?.bytes()?)?;
        let key = challenge.get("tokenKey")?.bytes()?;
        let (pending, body) = PendingToken::new(&asked, &key, &mut rng()?)?;
        Ok(Self { pending: Once(Some(pending)), body })
    }

    #[wasm_bindgen(getter, unchecked_return_type = "Uint8Array<ArrayBuffer>")]
    pub fn body(&self) -> JsValue {
        bytes(&self.body)
    }

    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer>")]
    pub fn finalize(&mut self, response: JsValue) -> Result<JsValue> {
        let response = Input::new(response, "the response").bytes()?;
        Ok(bytes(self.pending.take()?.finalize(&response)?.as_bytes()))
    }
}

/// Enforces at run time what moving a [`PendingToken`] enforces in Rust.
struct Once(Option<PendingToken>);

impl Once {
    fn take(&mut self) -> Result<PendingToken> {
        self.0.take().ok_or_else(|| {
            error!(InvalidArgument, "finalize works once: make a new request for another token")
        })
    }
}
