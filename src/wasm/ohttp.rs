//! What `js/ohttp.ts` calls.

use rand_core::Rng;
use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use super::exchange::{Incoming, Outgoing};
use super::input::{Input, MAX_MESSAGE_BYTES};
use super::output::{array, bytes, object};
use super::platform::{Coroutine, Platform};
use super::{now, rng};
use crate::Result;
use crate::http::Response;
use crate::ohttp::bhttp::{PadTo, Request};
use crate::ohttp::{
    GatewayKey, NoAnswer, Relay, StoredKeys, Targets, encapsulate, keys_from_file, keys_from_text,
};
use crate::prelude::*;
use crate::url::HttpUrl;

const OPTIONS: [&str; 7] =
    ["relay", "gatewayKeys", "targets", "padTo", "fetch", "store", "timeoutSeconds"];

#[wasm_bindgen]
pub struct Client {
    relay: Relay,
    keys: KeySource,
    targets: Targets,
    pad_to: PadTo,
}

enum KeySource {
    Pinned(Vec<u8>),
    Fetched(HttpUrl),
}

/// A request that may be sent. The glue frees it, and thereby wipes it, as soon as it can.
#[wasm_bindgen]
pub struct Message(Zeroizing<Vec<u8>>);

#[wasm_bindgen]
impl Client {
    #[wasm_bindgen(constructor)]
    pub fn new(options: JsValue) -> Result<Self> {
        let options = Input::options(options, &OPTIONS)?;
        Ok(Self {
            relay: Relay(secure_url(&options.get("relay")?)?),
            keys: key_source(&options.get("gatewayKeys")?)?,
            targets: Targets::new(options.get("targets")?.each(secure_url)?)?,
            pad_to: options.get("padTo")?.optional(Input::integer)?.unwrap_or(PadTo::MIN),
        })
    }

    #[wasm_bindgen(
        js_name = keySource,
        unchecked_return_type = "{ pinned: Uint8Array } | { request: Outgoing; recordName: string }"
    )]
    pub fn key_source(&self) -> JsValue {
        match &self.keys {
            KeySource::Pinned(list) => object(&[("pinned", bytes(list))]),
            KeySource::Fetched(url) => object(&[
                ("request", Outgoing::from(&StoredKeys::request(url)).into()),
                ("recordName", StoredKeys::record_name(url).into()),
            ]),
        }
    }

    /// Checks and encodes a request that has the members of an `Outgoing`.
    pub fn prepare(&self, request: JsValue) -> Result<Message> {
        let request = Input::new(request, "the request");
        let header = |pair: &Input| Ok((pair.get("0")?.string()?, pair.get("1")?.string()?));
        let request = Request {
            method: request.get("method")?.string()?,
            url: request.get("url")?.url()?,
            headers: request.get("headers")?.each(header)?,
            body: request.get("body")?.bytes()?.into(),
        };
        self.targets.admit(&request)?;
        request.encode(self.pad_to).map(Message)
    }

    /// Its result is an `Outcome` of `js/ohttp/exchange.ts`.
    pub fn exchange(&self, message: &Message, keys: &[u8]) -> Result<Coroutine> {
        let (relay, key, message) =
            (self.relay.clone(), GatewayKey::choose(keys)?, message.0.clone());
        Ok(Coroutine::new(async move |platform: Platform| {
            let (encapsulated, pending) = match encapsulate(&key, &message, &platform).await {
                Ok(both) => both,
                Err(error) => return Ok(failure(error.into(), true)),
            };
            let request = Outgoing::from(&relay.request(encapsulated));
            let outer = platform.ask(&[("asks", "post".into()), ("request", request.into())]).await;
            let outer = outer.value().unchecked_ref::<Incoming>().read()?;
            Ok(pending
                .read_response(&outer, &platform)
                .await?
                .map_or_else(no_answer, |inner| answer(&inner)))
        }))
    }
}

/// The list in a record, unless keys must be fetched first.
#[wasm_bindgen(js_name = usableKeys)]
pub fn usable_keys(record: &[u8]) -> Option<Vec<u8>> {
    StoredKeys::from_record(record, now())?.usable(now()).map(Vec::from)
}

#[wasm_bindgen(js_name = readKeys, unchecked_return_type = "{ list: Uint8Array; record: Uint8Array }")]
pub fn read_keys(answer: &Incoming) -> Result<JsValue> {
    let keys = StoredKeys::from_response(answer.read_secure()?, now())?;
    Ok(object(&[("list", bytes(keys.list())), ("record", bytes(&keys.to_record()))]))
}

/// The record that is to stand once the gateway may have withdrawn the keys `used`.
#[wasm_bindgen(js_name = planRefresh)]
pub fn plan_refresh(record: &[u8], used: &[u8]) -> Result<Option<Vec<u8>>> {
    revise(record, |keys, random| keys.plan_refresh(used, now(), random))
}

/// The record that is to stand once a request for keys has failed.
#[wasm_bindgen(js_name = postponeRefresh)]
pub fn postpone_refresh(record: &[u8]) -> Result<Option<Vec<u8>>> {
    revise(record, |keys, random| keys.postpone_refresh(now(), random))
}

fn revise(record: &[u8], change: impl FnOnce(&mut StoredKeys, u32)) -> Result<Option<Vec<u8>>> {
    let Some(mut keys) = StoredKeys::from_record(record, now()) else { return Ok(None) };
    change(&mut keys, rng()?.next_u32());
    Ok(Some(keys.to_record()))
}

fn secure_url(input: &Input) -> Result<HttpUrl> {
    input.blame(input.url()?.require_secure())
}

fn key_source(input: &Input) -> Result<KeySource> {
    if let Some(list) = input.within(MAX_MESSAGE_BYTES)?.bytes_or(keys_from_text)? {
        let list = if input.is_bytes() { keys_from_file(&list) } else { list };
        input.blame(GatewayKey::choose(&list))?;
        return Ok(KeySource::Pinned(list));
    }
    if !input.has("url") {
        return Err(input.must_be(&"bytes, those in base64 or hex, or { url }"));
    }
    input.allow_only(&["url"])?;
    secure_url(&input.get("url")?).map(KeySource::Fetched)
}

fn answer(Response { status, headers, body }: &Response) -> JsValue {
    object(&[
        ("status", (*status).into()),
        ("headers", array(headers.iter().map(|(name, value)| array([name, value])))),
        ("body", bytes(body)),
    ])
}

/// Without a `status`, which would be taken for the target's.
fn no_answer(NoAnswer { reason, key_may_be_stale }: NoAnswer) -> JsValue {
    failure(object(&[("code", "network".into()), ("message", reason.into())]), key_may_be_stale)
}

fn failure(error: JsValue, key_may_be_stale: bool) -> JsValue {
    object(&[("error", error), ("keyMayBeStale", key_may_be_stale.into())])
}
