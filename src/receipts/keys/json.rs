//! Keys in JSON: JWKs (RFC 7517), the documents in which services publish their certificates, and
//! any of those by issuer.

use super::public::{PublicKey, Y, unsupported_key};
use super::{Found, TrustedKey, for_issuer};
use crate::error::Quoted;
use crate::json::Json;
use crate::prelude::*;
use crate::receipts::File;
use crate::receipts::file::private_key;
use crate::receipts::receipt::is_json_receipt;
use crate::signature::KeyKind;
use crate::{Error, Result, ensure, error, text};

/// Of a JWKS, and of a transparency service's older parameters.
const LISTS: [&str; 2] = ["keys", "parameters"];
/// In those parameters, in CCF's `/node/network`, and from Azure's identity service.
const CERTIFICATES: [&str; 3] =
    ["serviceCertificate", "service_certificate", "ledgerTlsCertificate"];

const MAX_DEPTH: u8 = 6;

pub(in crate::receipts) fn is_json_keys(json: Json<'_>) -> bool {
    has_known_member(json) || read(json).is_ok_and(|found| !found.is_empty())
}

pub(super) fn read(json: Json<'_>) -> Result<Found> {
    let Some(members) = json.members().filter(|_| !has_known_member(json)) else {
        return read_keys(json, MAX_DEPTH);
    };
    let mut found = Found::new();
    for (issuer, keys) in members {
        let keys = read_keys(keys, MAX_DEPTH);
        let within = format_args!(
            "this JSON is not a JWKS, and as keys by issuer fails at {}",
            Quoted(issuer)
        );
        found.extend(for_issuer(keys.map_err(|error| error.within(&within))?, Some(issuer)));
    }
    Ok(found)
}

fn has_known_member(json: Json<'_>) -> bool {
    LISTS.iter().chain(&CERTIFICATES).chain(&["kty"]).any(|name| json.get(name).exists())
}

fn read_keys(json: Json<'_>, depth_left: u8) -> Result<Found> {
    ensure!(depth_left > 0, TooLarge, "lists of keys nest more than {MAX_DEPTH} deep");
    ensure!(!is_json_receipt(json), InvalidArgument, "there is a receipt among the keys");
    if let Some(text) = json.string() {
        let file = File::read(text.as_bytes())?;
        return file
            .json()
            .map_or_else(|| super::read(&file), |json| read_keys(json, depth_left - 1));
    }
    if let Some(items) = json.items() {
        let mut found = Found::new();
        for item in items {
            found.extend(read_keys(item, depth_left - 1)?);
        }
        return Ok(found);
    }
    if json.get("kty").exists() {
        return Ok(vec![read_jwk(json)]);
    }
    let member =
        LISTS.iter().chain(&CERTIFICATES).map(|name| json.get(name)).find(|json| json.exists());
    read_keys(member.ok_or_else(not_keys)?, depth_left - 1)
}

/// RFC 7518, section 6, and RFC 8037.
fn read_jwk(jwk: Json<'_>) -> Result<TrustedKey> {
    if jwk.get("d").exists() {
        return Err(private_key());
    }
    let bytes = |name| {
        let bytes = jwk.get(name).string().and_then(text::from_any_base64);
        bytes.ok_or_else(|| error!(Malformed, "a key's {name} is missing, or not base64url"))
    };
    let key = match (jwk.get("kty").string(), jwk.get("crv").string().and_then(KeyKind::from_name))
    {
        (Some("EC"), Some(curve)) => {
            PublicKey::ecdsa(curve, &bytes("x")?, Y::Coordinate(&bytes("y")?))?
        }
        (Some("OKP"), Some(KeyKind::Ed25519)) => PublicKey::ed25519(&bytes("x")?)?,
        (Some("RSA"), _) => PublicKey::rsa(&bytes("n")?, &bytes("e")?)?,
        _ => return Err(unsupported_key()),
    };
    Ok(TrustedKey::new(key, jwk.get("kid").string().map(str::as_bytes)))
}

fn not_keys() -> Error {
    error!(Malformed, "a value is no key, certificate or set of the form {{\"keys\": [...]}}")
}
