//! Signature checks as plain data, so that the platform's cryptography can carry them out.
//!
//! WebCrypto is several times faster than wasm and costs no download. `Portable` does the rest.

#[cfg(feature = "ecdsa")]
pub mod ecdsa;
#[cfg(feature = "signatures")]
mod portable;

use sha2::{Digest, Sha256, Sha384, Sha512};

use crate::prelude::*;

#[cfg(feature = "signatures")]
pub use self::portable::Portable;

/// Does the arithmetic of public keys.
pub trait Verifier {
    /// A SEC 1 point in its uncompressed form, or `None` if it is not on the curve.
    fn check_point(&self, key: Key<'_>) -> impl Future<Output = Option<Vec<u8>>>;

    /// Whether the signature is valid.
    fn verifies(&self, check: Check<'_>) -> impl Future<Output = bool>;
}

/// A public key.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    /// How to read `bytes`.
    pub kind: KeyKind,
    /// A SEC 1 point, an Ed25519 point, or an RSA key's DER `SubjectPublicKeyInfo`.
    pub bytes: &'a [u8],
}

/// One signature under one key.
#[derive(Clone, Copy)]
pub struct Check<'a> {
    /// Decides the scheme too: ECDSA, Ed25519 or RSA.
    pub key: Key<'a>,
    /// `None` for Ed25519, and for an ECDSA message that is a digest already.
    pub hash: Option<Hash>,
    /// Counts only for RSA.
    pub padding: Padding,
    /// What was signed.
    pub message: &'a [u8],
    /// For ECDSA, `r || s` at fixed width. Most real ones have a high `s`, which is valid.
    pub signature: &'a [u8],
}

/// RSA's two schemes (RFC 8017, section 8).
#[derive(Clone, Copy)]
pub enum Padding {
    /// With MGF1 on the message's hash.
    Pss {
        /// In bytes.
        salt_len: usize,
    },
    /// PKCS #1 v1.5, which only certificates use.
    Pkcs1,
}

/// The types of key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum KeyKind {
    P256,
    P384,
    P521,
    Ed25519,
    Rsa,
}

/// The hash functions that signatures and hash envelopes use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Hash {
    Sha256,
    Sha384,
    Sha512,
}

/// A [`Hash`] under way. A trait object would bring the code of every method that it has.
#[expect(missing_docs, reason = "the names say it")]
pub enum Hasher {
    Sha256(Sha256),
    Sha384(Sha384),
    Sha512(Sha512),
}

impl Padding {
    /// `None` for PKCS #1 v1.5.
    pub fn salt_len(self) -> Option<usize> {
        if let Self::Pss { salt_len } = self { Some(salt_len) } else { None }
    }
}

impl KeyKind {
    /// The kind that WebCrypto and JWK know by this name.
    pub fn from_name(name: &str) -> Option<Self> {
        let all = [Self::P256, Self::P384, Self::P521, Self::Ed25519, Self::Rsa];
        all.into_iter().find(|kind| kind.name() == name)
    }

    /// A curve as WebCrypto names it, or "RSA".
    pub fn name(self) -> &'static str {
        match self {
            Self::P256 => "P-256",
            Self::P384 => "P-384",
            Self::P521 => "P-521",
            Self::Ed25519 => "Ed25519",
            Self::Rsa => "RSA",
        }
    }

    /// For ECDSA, the bytes in a coordinate and in each half of a signature.
    pub fn ecdsa_width(self) -> Option<usize> {
        match self {
            Self::P256 => Some(32),
            Self::P384 => Some(48),
            Self::P521 => Some(66),
            Self::Ed25519 | Self::Rsa => None,
        }
    }
}

impl Hash {
    /// The hash that WebCrypto knows by this name.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Sha256, Self::Sha384, Self::Sha512].into_iter().find(|hash| hash.name() == name)
    }

    /// As in WebCrypto.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sha256 => "SHA-256",
            Self::Sha384 => "SHA-384",
            Self::Sha512 => "SHA-512",
        }
    }

    /// The bytes in a digest.
    pub fn output_len(self) -> usize {
        match self {
            Self::Sha256 => 32,
            Self::Sha384 => 48,
            Self::Sha512 => 64,
        }
    }

    /// The digest of `message`.
    pub fn of(self, message: &[u8]) -> Vec<u8> {
        let mut hasher = self.start();
        hasher.update(message);
        hasher.finalize()
    }

    /// A hasher that has been given nothing yet.
    pub fn start(self) -> Hasher {
        match self {
            Self::Sha256 => Hasher::Sha256(Sha256::new()),
            Self::Sha384 => Hasher::Sha384(Sha384::new()),
            Self::Sha512 => Hasher::Sha512(Sha512::new()),
        }
    }
}

impl Hasher {
    /// Takes the next piece of the message.
    pub fn update(&mut self, piece: &[u8]) {
        match self {
            Self::Sha256(hasher) => hasher.update(piece),
            Self::Sha384(hasher) => hasher.update(piece),
            Self::Sha512(hasher) => hasher.update(piece),
        }
    }

    /// The digest.
    pub fn finalize(self) -> Vec<u8> {
        match self {
            Self::Sha256(hasher) => hasher.finalize().to_vec(),
            Self::Sha384(hasher) => hasher.finalize().to_vec(),
            Self::Sha512(hasher) => hasher.finalize().to_vec(),
        }
    }
}
