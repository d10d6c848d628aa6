//! Tells files apart by their shape, without reading a key or a proof.

use super::content::Content;
use super::pem;
use crate::json::Json;
use crate::receipts::cbor::{Field, Item, Label};
use crate::receipts::cose::Sign1;
use crate::receipts::der::Der;
use crate::text;

/// Under which services and their clients wrap a receipt, beside a transaction ID that nothing signs.
const RECEIPT_WRAPPERS: [&str; 2] = ["receipt", "txReceipt"];
/// Of a JWKS, and of a transparency service's older parameters.
const KEY_LISTS: [&str; 2] = ["keys", "parameters"];
/// In those parameters, in CCF's `/node/network`, and from Azure's identity service.
const CERTIFICATES: [&str; 3] =
    ["serviceCertificate", "service_certificate", "ledgerTlsCertificate"];
/// How far into JSON we look for keys.
const MAX_DEPTH: u8 = 6;

/// What a file seems to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A receipt in any format, supported or not.
    Receipt,
    /// A signed statement, with or without receipts.
    Statement,
    /// Public keys or certificates.
    Keys,
    /// None of these.
    Unknown,
}

/// A JSON object that gives keys, and whose names are not those of issuers.
pub(in crate::receipts) enum KeyDocument<'a> {
    Jwk,
    Did,
    /// A JWKS or a service's own document, and its member that has the keys.
    Wrapper(Json<'a>),
}

impl Kind {
    pub(super) fn of(content: &Content<'_>) -> Self {
        match content {
            Content::Binary(bytes) => Self::of_binary(bytes),
            Content::Json(json) if json_receipt(json.root()).is_some() => Self::Receipt,
            Content::Json(json) if holds_keys(json.root(), MAX_DEPTH) => Self::Keys,
            Content::Json(_) => Self::Unknown,
            Content::Pem(_) => Self::Keys,
        }
    }

    fn of_binary(bytes: &[u8]) -> Self {
        match Sign1::parse(bytes, "") {
            Ok(envelope) if envelope.is_receipt() => Self::Receipt,
            Ok(_) => Self::Statement,
            Err(_) if countersignature(bytes).is_some() => Self::Receipt,
            Err(_) if Der::parse(bytes).and_then(Der::sequence).is_some_and(|it| it.len() > 1) => {
                Self::Keys
            }
            Err(_) if Item::parse(bytes, "").is_ok_and(holds_cose_keys) => Self::Keys,
            Err(_) => Self::Unknown,
        }
    }
}

impl<'a> KeyDocument<'a> {
    /// An issuer may have any name. So a wrapper's member must have its usual type, and no other
    /// member may hold keys.
    pub(in crate::receipts) fn of(json: Json<'a>) -> Option<Self> {
        let is_text = |name: &str| json.get(name).string().is_some();
        if is_text("kty") && !holds_keys(json.get("kty"), MAX_DEPTH) {
            return Some(Self::Jwk);
        }
        if is_did_document(json) {
            return Some(Self::Did);
        }
        let list = KEY_LISTS.iter().find(|name| json.get(name).items().is_some());
        let wrapped = list.or_else(|| CERTIFICATES.iter().find(|name| is_text(name)))?;
        let is_alone =
            json.entries().all(|(name, it)| name == *wrapped || !holds_keys(it, MAX_DEPTH));
        is_alone.then(|| Self::Wrapper(json.get(wrapped)))
    }
}

/// The JSON receipt that this is, or wraps.
pub(in crate::receipts) fn json_receipt(json: Json<'_>) -> Option<Json<'_>> {
    let proof = json.get("proof");
    let has_steps = proof.items().is_some() && !is_did_document(json) && !holds_keys(proof, 2);
    if has_steps || json.get("cert").exists() && json.get("signature").exists() {
        return Some(json);
    }
    let mut wrapped = RECEIPT_WRAPPERS.iter().map(|name| json.get(name)).filter(|j| j.is_object());
    wrapped.find_map(json_receipt)
}

/// Until 2024, ledgers issued an untagged pair of protected bytes and a list. Gives the former.
pub(in crate::receipts) fn countersignature(bytes: &[u8]) -> Option<Item<'_>> {
    let [protected, rest] = Item::parse(bytes, "").and_then(|item| item.tuple(["", ""])).ok()?;
    (protected.bytes().is_ok() && rest.array().is_ok()).then_some(protected)
}

fn is_did_document(json: Json<'_>) -> bool {
    json.get("id").string().is_some_and(|id| id.starts_with("did:"))
}

fn holds_keys(json: Json<'_>, depth_left: u8) -> bool {
    let Some(depth_left) = depth_left.checked_sub(1) else { return false };
    if let Some(text) = json.string() {
        return text::split(text, pem::BEGIN).is_some()
            || match Content::read(text.as_bytes()) {
                Ok(Content::Json(inner)) => holds_keys(inner.root(), depth_left),
                Ok(Content::Binary(bytes)) => Kind::of_binary(&bytes) != Kind::Unknown,
                _ => false,
            };
    }
    json.get("kty").exists()
        || json.get("keys").items().is_some()
        || is_did_document(json)
        || json.entries().any(|(_, member)| holds_keys(member, depth_left))
        || json.elements().any(|item| holds_keys(item, depth_left))
}

/// A key, a list of keys, or a map of issuers. A key and an issuer's entry both have the label 1.
fn holds_cose_keys(item: Item<'_>) -> bool {
    let has_first = |item: Item<'_>| item.map().is_ok_and(|map| map.get(Field(1, "")).is_some());
    let is_issuer = |(name, entry): &_| matches!(name, Label::Text(_)) && has_first(*entry);
    has_first(item)
        || item.array().is_ok_and(|keys| keys.into_iter().any(has_first))
        || item.map().is_ok_and(|issuers| issuers.entries().iter().any(is_issuer))
}
