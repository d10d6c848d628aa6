//! The keys of a DID document (DID Core, sections 5.2 and 5.3), as in a ledger's `did.json`.

use super::found::Found;
use super::jwk;
use super::trusted::{TrustedKey, Usage};
use crate::json::Json;
use crate::{Result, ensure};

/// A key may sign if it is an assertion method. Where a document names none, any key may that is
/// not for key agreement.
pub(super) fn read(document: Json<'_>) -> Found {
    let list = |name| document.get(name).elements();
    let did = document.get("id").string().unwrap_or_default();
    let is_listed = |name, method: Json<'_>| {
        let own = relative(method.get("id"), did);
        own.is_some() && list(name).any(|reference| relative(reference, did) == own)
    };
    let may_sign = |method| {
        if document.get("assertionMethod").exists() {
            is_listed("assertionMethod", method)
        } else {
            !is_listed("keyAgreement", method)
        }
    };
    let mut found = Found::default();
    for method in list("assertionMethod").filter(|method| method.is_object()) {
        found.keys.push(read_method(method, true));
    }
    for method in list("verificationMethod") {
        found.keys.push(read_method(method, may_sign(method)));
    }
    found
}

fn relative<'a>(url: Json<'a>, did: &str) -> Option<&'a str> {
    url.string().map(|url| url.strip_prefix(did).unwrap_or(url))
}

fn read_method(method: Json<'_>, may_sign: bool) -> Result<TrustedKey> {
    let jwk = method.get("publicKeyJwk");
    ensure!(jwk.exists(), Unsupported, "a DID document's key must be a publicKeyJwk");
    let key = jwk::read(jwk)?;
    Ok(if may_sign { key } else { TrustedKey { usage: Usage::Nothing, ..key } })
}
