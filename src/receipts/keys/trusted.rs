//! One of the caller's keys, with the limits that came with it.

use super::public::PublicKey;
use super::signed::Signed;
use crate::prelude::*;
use crate::receipts::algorithm::Algorithm;

#[derive(PartialEq, Eq)]
pub(in crate::receipts) struct TrustedKey {
    pub(in crate::receipts) key: PublicKey,
    /// The only issuer for which it vouches, if the caller named one.
    pub(super) issuer: Option<String>,
    /// Its `kid`, which only ever words an error.
    pub(super) label: Option<Vec<u8>>,
    pub(super) usage: Usage,
}

/// What a key's file lets it verify (RFC 9052, section 7.1, and RFC 7517, section 4).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Anything,
    Only(Algorithm),
    Nothing,
}

impl TrustedKey {
    pub(super) fn new(key: PublicKey, label: Option<&[u8]>, usage: Usage) -> Self {
        Self { key, issuer: None, label: label.map(Vec::from), usage }
    }

    pub(super) fn may_verify(&self, signed: &Signed) -> bool {
        match self.usage {
            Usage::Anything => true,
            // Not by number: writers differ on ES256 and ESP256, and on EdDSA and Ed25519.
            Usage::Only(own) => own.hash == signed.hash && own.kinds.contains(&self.key.kind),
            Usage::Nothing => false,
        }
    }
}
