//! Who vouched for a receipt.

use crate::prelude::*;
use crate::receipts::digest::Digest;
use crate::receipts::keys::{KeySet, Signed, TrustedKey};

/// The caller's key that vouched for a receipt, and for which issuers.
pub(super) struct Signer {
    pub(super) key_id: Digest,
    pub(super) issuers: Vec<String>,
}

impl Signer {
    pub(super) fn new(
        keys: &KeySet,
        by: &TrustedKey,
        alleged: Option<&str>,
        signed: &Signed,
    ) -> Self {
        Self { key_id: by.key.id, issuers: keys.issuers_of(&by.key, alleged, signed) }
    }
}
