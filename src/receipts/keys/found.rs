//! What a file of keys gives.

use super::trusted::TrustedKey;
use crate::Result;
use crate::prelude::*;
use crate::receipts::digest::Digest;

#[derive(Default)]
pub(super) struct Found {
    /// Each key, or the reason why it cannot be used.
    pub(super) keys: Vec<Result<TrustedKey>>,
    /// Those that were given keys of their own, even if none of these is usable.
    pub(super) issuers: Vec<String>,
    /// The digests of the statements that held the keys.
    pub(super) statements: Vec<Digest>,
}

impl Found {
    pub(super) fn of(keys: Vec<Result<TrustedKey>>) -> Self {
        Self { keys, ..Self::default() }
    }

    pub(super) fn append(&mut self, mut other: Self) {
        self.keys.append(&mut other.keys);
        self.issuers.append(&mut other.issuers);
        self.statements.append(&mut other.statements);
    }

    /// Ties the keys to an issuer. Those that are tied to another already vouch for neither.
    pub(super) fn for_issuer(mut self, issuer: &str) -> Self {
        self.keys.retain_mut(|found| match found {
            Ok(trusted) => trusted.issuer.get_or_insert_with(|| issuer.into()) == issuer,
            Err(_) => true,
        });
        self.issuers.push(issuer.into());
        self
    }
}
