//! The issuer's key for origins' names.

use super::draft::Draft;
use crate::codec::Reader;
use crate::hpke::{self, Suite};
use crate::prelude::*;
use crate::{Result, ensure};

/// The key that origin names are encrypted to, by which the drafts are told apart.
#[derive(Clone, Debug)]
pub struct NameKey {
    /// The draft in whose words it came.
    pub draft: &'static Draft,
    /// `key_id u8, kem u16, public_key[Npk], kdf u16, aead u16`.
    pub bytes: Vec<u8>,
}

impl NameKey {
    /// Whether `bytes` have the size of a name key on X25519 or P-256, which no token key has.
    pub(in crate::tokens) fn fits(bytes: &[u8]) -> bool {
        matches!(bytes.len(), 39 | 72)
    }

    /// The key, and what begins the AAD: `key_id, kem, kdf, aead`.
    pub(in crate::tokens) fn decode(&self) -> Result<(hpke::PublicKey, Vec<u8>)> {
        Reader::read_all(&self.bytes, "the key for origin names", |reader| {
            let (id, kem) = (reader.u8()?, reader.u16()?);
            let key = reader.bytes(self.bytes.len().saturating_sub(1 + 3 * 2))?;
            let suite = Suite { kem, kdf: reader.u16()?, aead: reader.u16()? };
            ensure!(
                key.iter().any(|&byte| byte != 0),
                Malformed,
                "the key for origin names is zero"
            );
            Ok((hpke::PublicKey::new(suite, key)?, [&[id][..], &suite.to_bytes()].concat()))
        })
    }
}
