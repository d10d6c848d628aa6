//! Signature checks in Rust, for where WebCrypto is missing or lacks a scheme.

use rsa::pkcs8::DecodePublicKey;
use rsa::{Pkcs1v15Sign, Pss, PublicKey};
use sha2::digest::const_oid::AssociatedOid;
use sha2::digest::{Digest, FixedOutputReset};
use sha2::{Sha256, Sha384, Sha512};

use super::{Check, Hash, Key, KeyKind, Padding, Verifier, ecdsa};
use crate::prelude::*;

/// A [`Verifier`] that needs nothing from the platform.
pub struct Portable;

impl Portable {
    /// See [`Verifier::verifies`].
    pub fn verify(check: Check<'_>) -> bool {
        let Check { key, hash, message, signature, .. } = check;
        let digest = hash.map_or(message.into(), |hash| hash.of(message));
        match (key.kind, hash) {
            (KeyKind::Ed25519, _) => ed25519(check).is_some(),
            (KeyKind::Rsa, Some(Hash::Sha256)) => rsa::<Sha256>(check, &digest).is_some(),
            (KeyKind::Rsa, Some(Hash::Sha384)) => rsa::<Sha384>(check, &digest).is_some(),
            (KeyKind::Rsa, Some(Hash::Sha512)) => rsa::<Sha512>(check, &digest).is_some(),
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

fn rsa<H>(Check { key, padding, signature, .. }: Check<'_>, digest: &[u8]) -> Option<()>
where
    H: Digest + FixedOutputReset + AssociatedOid,
{
    let key = PublicKey::from_public_key_der(key.bytes).ok()?;
    let verdict = match padding {
        Padding::Pss { salt_len } => {
            key.verify(Pss::<H>::new_with_salt(salt_len), digest, signature)
        }
        Padding::Pkcs1 => key.verify(Pkcs1v15Sign::new::<H>(), digest, signature),
    };
    verdict.ok()
}
