//! The algorithms of RFC 9180, section 7, that we have.

use core::fmt;

use crate::prelude::*;
use crate::{Result, error};

const HKDF_SHA256: u16 = 1;

/// The registry's numbers for a KEM, a KDF and an AEAD, whether or not we have them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Suite {
    /// The key encapsulation.
    pub kem: u16,
    /// The key derivation.
    pub kdf: u16,
    /// The cipher.
    pub aead: u16,
}

/// A KEM, by its number: a `DHKEM` with HKDF-SHA256, or the post-quantum hybrid X-Wing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Kem {
    P256 = 0x10,
    X25519 = 0x20,
    XWing = 0x647a,
}

/// An AEAD, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Cipher {
    Aes128Gcm = 1,
    Aes256Gcm = 2,
    ChaCha20Poly1305 = 3,
}

impl Suite {
    /// `kem u16, kdf u16, aead u16`.
    pub fn to_bytes(self) -> Vec<u8> {
        [self.kem.to_be_bytes(), self.kdf.to_be_bytes(), self.aead.to_be_bytes()]
            .as_flattened()
            .into()
    }

    pub(super) fn primitives(self, kem: Option<Kem>) -> Result<(Kem, Cipher)> {
        let both = kem.zip(Cipher::numbered(self.aead));
        both.filter(|_| self.kdf == HKDF_SHA256).ok_or_else(|| {
            error!(
                Unsupported,
                "the HPKE suite ({self}) is not X25519 or P-256, with HKDF-SHA256, and AES-GCM or \
                 ChaCha20-Poly1305"
            )
        })
    }
}

impl fmt::Display for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "KEM {:#06x}, KDF {:#06x}, AEAD {:#06x}", self.kem, self.kdf, self.aead)
    }
}

impl Kem {
    /// Every one that we have.
    pub const ALL: [Self; 3] = [Self::XWing, Self::X25519, Self::P256];

    /// `None` for one that is no `DHKEM` of ours.
    pub fn numbered(number: u16) -> Option<Self> {
        [Self::P256, Self::X25519].into_iter().find(|&kem| kem as u16 == number)
    }

    /// Whether the bytes have the form of a public key (section 7.1.1).
    pub(super) fn could_have(self, key: &[u8]) -> bool {
        matches!(
            (self, key.len(), key),
            (Self::X25519, 32, _) | (Self::XWing, 1216, _) | (Self::P256, 65, [4, ..])
        )
    }
}

impl Cipher {
    /// `None` for one that we lack.
    pub fn numbered(number: u16) -> Option<Self> {
        let all = [Self::Aes128Gcm, Self::Aes256Gcm, Self::ChaCha20Poly1305];
        all.into_iter().find(|&cipher| cipher as u16 == number)
    }

    pub(super) fn key_size(self) -> usize {
        if self == Self::Aes128Gcm { 16 } else { 32 }
    }
}
