//! The caller's keys together, and which of them may vouch for what.

use super::public::PublicKey;
use super::read::read;
use super::signed::Signed;
use super::trusted::TrustedKey;
use crate::error::Quoted;
use crate::prelude::*;
use crate::receipts::digest::Digest;
use crate::receipts::file::File;
use crate::signature::Verifier;
use crate::{Error, ErrorKind, Result, bail, ensure, error, text};

const MAX_KEYS: usize = 1024;

/// A ledger gets a new key at each recovery, while its old receipts stay valid, so callers hold sets.
#[derive(Default)]
pub struct KeySet {
    keys: Vec<TrustedKey>,
    /// The issuers that have keys of their own, for which no other key vouches.
    pinned: Vec<String>,
    /// The digests of the statements that keys were taken from.
    statements: Vec<Digest>,
    /// Why a key was passed over, which is the error if no other is left.
    passed_over: Option<Error>,
}

/// How a signature names its key.
#[derive(Clone, Copy)]
pub(in crate::receipts) enum KeyName<'a> {
    /// By what looks like the hash of its content, which we compute.
    Id(Digest),
    /// By text of the signer's choosing, which nothing checks.
    Label(&'a [u8]),
}

impl KeySet {
    /// Adds a file's keys, for one issuer or for any, and passes over those of types that we lack.
    pub async fn add(
        &mut self,
        file: &File<'_>,
        issuer: Option<&str>,
        verifier: &impl Verifier,
    ) -> Result<()> {
        let mut found = read(file)?;
        if let Some(issuer) = issuer {
            found = found.for_issuer(issuer);
        }
        self.pinned.append(&mut found.issuers);
        self.statements.append(&mut found.statements);
        for found in found.keys {
            match found {
                Ok(trusted) if self.keys.contains(&trusted) => {}
                Ok(trusted) => {
                    ensure!(self.keys.len() < MAX_KEYS, TooLarge, "there are over {MAX_KEYS} keys");
                    self.keys
                        .push(TrustedKey { key: trusted.key.checked(verifier).await?, ..trusted });
                }
                Err(error) if error.kind() == ErrorKind::Unsupported => {
                    self.passed_over = Some(error);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Fails if there is no key to verify with.
    pub fn require_some(self) -> Result<Self> {
        if self.keys.is_empty() {
            return Err(self
                .passed_over
                .unwrap_or_else(|| error!(InvalidArgument, "there is no key")));
        }
        Ok(self)
    }

    /// Fails if any key came from the statement with this digest.
    pub(in crate::receipts) fn require_apart_from(&self, statement: &Digest) -> Result<()> {
        ensure!(
            !self.statements.contains(statement),
            InvalidArgument,
            "the statement is among the keys, and cannot vouch for itself: give keys that you \
             trusted before"
        );
        Ok(())
    }

    /// The issuers for which `key` vouches by a signature that says it is from `alleged`.
    pub(in crate::receipts) fn issuers_of(
        &self,
        key: &PublicKey,
        alleged: Option<&str>,
        signed: &Signed,
    ) -> Vec<String> {
        if let Some(issuer) = self.name_in(alleged) {
            return vec![issuer.into()];
        }
        let mut issuers = Vec::new();
        for trusted in &self.keys {
            if let Some(issuer) = &trusted.issuer
                && trusted.key.id == key.id
                && trusted.may_verify(signed)
            {
                issuers.push(issuer.clone());
            }
        }
        if let Some(empty) = alleged {
            issuers.push(empty.into());
        }
        issuers
    }

    /// The caller's copy of `key`, if it may have made this signature.
    pub(in crate::receipts) fn get(&self, key: &PublicKey, signed: &Signed) -> Option<&TrustedKey> {
        self.keys.iter().find(|trusted| trusted.key == *key && trusted.may_verify(signed))
    }

    pub(in crate::receipts) async fn signer_of(
        &self,
        signed: &Signed,
        verifier: &impl Verifier,
    ) -> Option<&TrustedKey> {
        let candidates: Vec<_> = self.keys.iter().filter(|one| one.may_verify(signed)).collect();
        first_signer(&candidates, signed, verifier).await
    }

    /// The key that signed `what`, which says that it is from `issuer` and perhaps names its key.
    pub(in crate::receipts) async fn find_signer(
        &self,
        what: &str,
        name: Option<KeyName<'_>>,
        issuer: Option<&str>,
        signed: &Signed,
        verifier: &impl Verifier,
    ) -> Result<&TrustedKey> {
        let has_id = |one: &TrustedKey| matches!(name, Some(KeyName::Id(id)) if id == one.key.id);
        // Other hashes look the same as an ID, so one that no key has rules none out.
        let is_id = self.keys.iter().any(has_id);
        let (mut candidates, mut barred) = (Vec::new(), Vec::new());
        for one in &self.keys {
            if has_id(one) || !is_id && signed.suits(&one.key) {
                let is_allowed = one.may_verify(signed) && self.may_vouch(one, issuer);
                if is_allowed { &mut candidates } else { &mut barred }.push(one);
            }
        }
        if let Some(signer) = first_signer(&candidates, signed, verifier).await {
            return Ok(signer);
        }
        if let Some(signer) = first_signer(&barred, signed, verifier).await {
            ensure!(
                signer.may_verify(signed),
                UnknownKey,
                "{what}'s key was given for another purpose: see its alg, use and key_ops"
            );
            bail!(
                UnknownKey,
                "{what} says that it is from {}, but its key was {}",
                Quoted(issuer.unwrap_or_default()),
                if signer.issuer.is_some() {
                    "given for another issuer"
                } else {
                    "not among those given for that issuer"
                }
            );
        }
        let could_be_named = |one: &&TrustedKey| match name {
            Some(KeyName::Id(_)) => is_id,
            Some(KeyName::Label(label)) => one.label.as_deref().is_none_or(|own| own == label),
            None => true,
        };
        ensure!(
            candidates.iter().any(could_be_named),
            UnknownKey,
            "{what}'s key, {}, is not among the given keys: use those of its issuer",
            Quoted(&name.map_or_else(|| "unnamed".into(), KeyName::show))
        );
        let hint = if is_id { "" } else { ", or another key made it" };
        bail!(VerificationFailed, "{what}'s signature does not hold for its content{hint}")
    }

    fn may_vouch(&self, key: &TrustedKey, alleged: Option<&str>) -> bool {
        self.name_in(alleged).is_none_or(|alleged| match &key.issuer {
            Some(own) => own == alleged,
            None => !self.is_pinned(alleged),
        })
    }

    /// A ledger that was given no name writes an empty one.
    fn name_in<'a>(&self, alleged: Option<&'a str>) -> Option<&'a str> {
        alleged.filter(|name| !name.is_empty() || self.is_pinned(name))
    }

    fn is_pinned(&self, issuer: &str) -> bool {
        self.pinned.iter().any(|pinned| pinned == issuer)
    }
}

impl<'a> KeyName<'a> {
    /// CCF names a key by the hex of its ID, though the profile leaves the form open.
    pub(in crate::receipts) fn in_ccf(key_id: &'a [u8]) -> Self {
        let id = str::from_utf8(key_id).ok().and_then(text::from_hex);
        id.and_then(|id| id.try_into().ok()).map_or(Self::Label(key_id), Self::Id)
    }

    fn show(self) -> String {
        match self {
            Self::Id(id) => text::to_hex(&id),
            Self::Label(label) => show_key_id(label),
        }
    }
}

/// As it is if it is printable, else in hex.
pub(in crate::receipts) fn show_key_id(id: &[u8]) -> String {
    let printable =
        str::from_utf8(id).ok().filter(|_| id.iter().all(|byte| matches!(byte, b' '..=b'~')));
    printable.map_or_else(|| text::to_hex(id), String::from)
}

async fn first_signer<'k>(
    candidates: &[&'k TrustedKey],
    signed: &Signed,
    verifier: &impl Verifier,
) -> Option<&'k TrustedKey> {
    for candidate in candidates {
        if signed.is_by(&candidate.key, verifier).await {
            return Some(candidate);
        }
    }
    None
}
