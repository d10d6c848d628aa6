//! One JWK (RFC 7517, RFC 7518 section 6, and RFC 8037).

use super::public::{PublicKey, Y, unsupported_key};
use super::trusted::{TrustedKey, Usage};
use crate::json::Json;
use crate::receipts::algorithm::Algorithm;
use crate::receipts::file::private_key;
use crate::signature::KeyKind;
use crate::{Result, error, text};

pub(super) fn read(jwk: Json<'_>) -> Result<TrustedKey> {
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
    Ok(TrustedKey::new(key, jwk.get("kid").string().map(str::as_bytes), usage(jwk)))
}

fn usage(jwk: Json<'_>) -> Usage {
    let [purpose, operations, algorithm] = ["use", "key_ops", "alg"].map(|name| jwk.get(name));
    let verifies = operations.elements().any(|op| op.string() == Some("verify"));
    if purpose.exists() && purpose.string() != Some("sig") || operations.exists() && !verifies {
        Usage::Nothing
    } else if algorithm.exists() {
        algorithm.string().and_then(Algorithm::named).map_or(Usage::Nothing, Usage::Only)
    } else {
        Usage::Anything
    }
}
