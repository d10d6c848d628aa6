//! Signature checks in Rust, for where WebCrypto is missing or lacks a scheme.

use rsa::pkcs8::DecodePublicKey;
use rsa::{Pss, PublicKey};
use sha2::{Sha256, Sha384, Sha512};

use super::{Check, Hash, Key, KeyKind, Verifier, ecdsa};
use crate::prelude::*;

/// A [`Verifier`] that needs nothing from the platform.
pub struct Portable;

impl Portable {
    /// See [`Verifier::verifies`].
    pub fn verify(check: Check<'_>) -> bool {
        let Check { key, hash, message, signature } = check;
        let digest = hash.map_or(message.into(), |hash| {
            let mut hasher = hash.start();
            hasher.update(message);
            hasher.finalize()
        });
        match key.kind {
            KeyKind::Ed25519 => ed25519(check).is_some(),
            KeyKind::Rsa => rsa_pss(check, &digest).is_some(),
            _ => ecdsa::verify_digest(key, &digest, signature),
        }
    }
}

impl Verifier for Portable {
    async fn check_point(&self, key: Key<'_>) -> Option<Vec<u8>> {
        ecdsa::uncompress(key)
    }

    async fn verifies(&self, check: Check<'_>) -> bool {
        Self::verify(check)
    }
}

fn ed25519(Check { key, message, signature, .. }: Check<'_>) -> Option<()> {
    let key = ed25519_dalek::VerifyingKey::try_from(key.bytes).ok()?;
    key.verify_strict(message, &signature.try_into().ok()?).ok()
}

fn rsa_pss(Check { key, hash, signature, .. }: Check<'_>, digest: &[u8]) -> Option<()> {
    let key = PublicKey::from_public_key_der(key.bytes).ok()?;
    let verdict = match hash? {
        Hash::Sha256 => key.verify(Pss::<Sha256>::new(), digest, signature),
        Hash::Sha384 => key.verify(Pss::<Sha384>::new(), digest, signature),
        Hash::Sha512 => key.verify(Pss::<Sha512>::new(), digest, signature),
    };
    verdict.ok()
}
