//! ECDSA over a ready-made digest, for which WebCrypto has no call.

use ecdsa::signature::hazmat::PrehashVerifier;
use ecdsa::{Signature, VerifyingKey};

use super::{Key, KeyKind};
use crate::curve::p256::P256;
use crate::curve::p384::P384;
use crate::prelude::*;

/// Evaluates `$body` with `$Curve` as the key's curve. `None` for other keys.
macro_rules! on_curve {
    ($key:expr, $Curve:ident => $body:expr) => {
        match $key.kind {
            KeyKind::P256 => on_curve!(@P256 as $Curve, $body),
            KeyKind::P384 => on_curve!(@P384 as $Curve, $body),
            #[cfg(feature = "signatures")]
            KeyKind::P521 => on_curve!(@p521::NistP521 as $Curve, $body),
            _ => None,
        }
    };
    (@$curve:ty as $Curve:ident, $body:expr) => {{
        type $Curve = $curve;
        $body
    }};
}

/// Whether `signature`, as `r || s`, is valid for a digest of any length.
pub fn verify_digest(key: Key<'_>, digest: &[u8], signature: &[u8]) -> bool {
    let verify = || {
        on_curve!(key, Curve => {
            let key = VerifyingKey::<Curve>::from_sec1_bytes(key.bytes).ok()?;
            key.verify_prehash(digest, &Signature::from_slice(signature).ok()?).ok()
        })
    };
    verify().is_some()
}

/// See [`Verifier::check_point`](super::Verifier::check_point).
pub fn uncompress(key: Key<'_>) -> Option<Vec<u8>> {
    on_curve!(key, Curve => {
        let key = VerifyingKey::<Curve>::from_sec1_bytes(key.bytes).ok()?;
        Some(key.to_sec1_point(false).as_bytes().to_vec())
    })
}
