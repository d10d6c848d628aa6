//! JSON Web Keys, alone or in a set (RFC 7517; RFC 7518, section 6.2).

use super::ecdsa::{Algorithm, PublicKey, unsupported_key};
use super::private_key;
use crate::json::Json;
use crate::{Result, bail, error, text};

const UNCOMPRESSED_POINT: u8 = 4;

pub(super) fn read(root: Json<'_>) -> Result<Vec<Result<PublicKey>>> {
    match root.get("keys").items().or_else(|| root.items()) {
        Some(keys) => Ok(keys.map(read_key).collect()),
        None if root.get("kty").exists() => Ok(vec![read_key(root)]),
        None => bail!(Malformed, "this JSON is not a JWKS, which has the form {{\"keys\": [...]}}"),
    }
}

fn read_key(jwk: Json<'_>) -> Result<PublicKey> {
    if jwk.get("d").exists() {
        return Err(private_key());
    }
    let (algorithm, width) = match (jwk.get("kty").string(), jwk.get("crv").string()) {
        (Some("EC"), Some("P-256")) => (Algorithm::Es256, 32),
        (Some("EC"), Some("P-384")) => (Algorithm::Es384, 48),
        _ => return Err(unsupported_key()),
    };
    let coordinate = |name| {
        let bytes = jwk.get(name).string().and_then(text::from_base64url);
        bytes
            .filter(|bytes| bytes.len() == width)
            .ok_or_else(|| error!(Malformed, "a key's {name} is not {width} bytes in base64url"))
    };
    let point = [vec![UNCOMPRESSED_POINT], coordinate("x")?, coordinate("y")?].concat();
    PublicKey::from_sec1(algorithm, &point)
}
