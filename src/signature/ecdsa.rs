//! ECDSA over a ready-made digest, for which WebCrypto has no call.

use p256::ecdsa::signature::hazmat::PrehashVerifier;

use super::{Key, KeyKind};
use crate::prelude::*;

/// Evaluates `$body` with `$ecdsa` as the module of the key's curve. `None` for other keys.
macro_rules! on_curve {
    ($key:expr, $ecdsa:ident => $body:expr) => {
        match $key.kind {
            KeyKind::P256 => on_curve!(@p256 as $ecdsa, $body),
            KeyKind::P384 => on_curve!(@p384 as $ecdsa, $body),
            #[cfg(feature = "signatures")]
            KeyKind::P521 => on_curve!(@p521 as $ecdsa, $body),
            _ => None,
        }
    };
    (@$curve:ident as $ecdsa:ident, $body:expr) => {{
        use $curve::ecdsa as $ecdsa;
        $body
    }};
}

/// Whether `signature`, as `r || s`, is valid for a digest of any length.
pub fn verify_digest(key: Key<'_>, digest: &[u8], signature: &[u8]) -> bool {
    let verify = || {
        on_curve!(key, ecdsa => {
            let key = ecdsa::VerifyingKey::from_sec1_bytes(key.bytes).ok()?;
            key.verify_prehash(digest, &ecdsa::Signature::from_slice(signature).ok()?).ok()
        })
    };
    verify().is_some()
}

/// See [`Verifier::check_point`](super::Verifier::check_point).
pub fn uncompress(key: Key<'_>) -> Option<Vec<u8>> {
    on_curve!(key, ecdsa => {
        let key = ecdsa::VerifyingKey::from_sec1_bytes(key.bytes).ok()?;
        Some(key.to_sec1_point(false).as_bytes().to_vec())
    })
}
