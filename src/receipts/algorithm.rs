//! COSE's signature algorithms (RFC 9053, RFC 8230 and RFC 9864).

use super::cose::{ALGORITHM, Sign1};
use crate::signature::Hash::{self, Sha256, Sha384, Sha512};
use crate::signature::KeyKind::{self, Ed25519, P256, P384, P521, Rsa};
use crate::{Result, error};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Algorithm {
    number: i8,
    pub(super) name: &'static str,
    pub(super) hash: Option<Hash>,
    /// The keys that may have signed, the one that suits the hash first.
    pub(super) kinds: &'static [KeyKind],
}

/// An author may pair a hash with any curve, as RFC 9053 only suggests one and real authors differ.
const ALGORITHMS: [Algorithm; 11] = [
    Algorithm { number: -7, name: "ES256", hash: Some(Sha256), kinds: &[P256, P384, P521] },
    Algorithm { number: -35, name: "ES384", hash: Some(Sha384), kinds: &[P384, P256, P521] },
    Algorithm { number: -36, name: "ES512", hash: Some(Sha512), kinds: &[P521, P256, P384] },
    Algorithm { number: -9, name: "ESP256", hash: Some(Sha256), kinds: &[P256] },
    Algorithm { number: -51, name: "ESP384", hash: Some(Sha384), kinds: &[P384] },
    Algorithm { number: -52, name: "ESP512", hash: Some(Sha512), kinds: &[P521] },
    Algorithm { number: -8, name: "EdDSA", hash: None, kinds: &[Ed25519] },
    Algorithm { number: -19, name: "Ed25519", hash: None, kinds: &[Ed25519] },
    Algorithm { number: -37, name: "PS256", hash: Some(Sha256), kinds: &[Rsa] },
    Algorithm { number: -38, name: "PS384", hash: Some(Sha384), kinds: &[Rsa] },
    Algorithm { number: -39, name: "PS512", hash: Some(Sha512), kinds: &[Rsa] },
];

impl Algorithm {
    /// The algorithm that the protected header names.
    pub(super) fn of(envelope: &Sign1<'_>) -> Result<Self> {
        let number = envelope.protected.require(ALGORITHM)?.integer()?;
        Self::numbered(number).ok_or_else(|| {
            error!(Unsupported, "the COSE algorithm {number} is not ECDSA, EdDSA or RSA-PSS")
        })
    }

    pub(super) fn numbered(number: i64) -> Option<Self> {
        ALGORITHMS.into_iter().find(|known| i64::from(known.number) == number)
    }

    /// JOSE has the same names.
    pub(super) fn named(name: &str) -> Option<Self> {
        ALGORITHMS.into_iter().find(|known| known.name == name)
    }

    /// For a ledger, which signs with one of `allowed`, and only with the key that suits the hash.
    pub(super) fn for_ledger(self, allowed: &[KeyKind]) -> Result<Self> {
        let (number, Self { name, kinds, .. }) = (i64::from(self.number), self);
        let strict = allowed.contains(&kinds[0]).then(|| Self { kinds: &kinds[..1], ..self });
        strict.ok_or_else(|| {
            error!(Unsupported, "{name} ({number}) is not supported for this kind of receipt")
        })
    }
}
