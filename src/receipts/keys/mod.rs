//! The keys that the caller trusts. None is ever taken from a receipt.

mod cose;
mod der;
mod json;
mod public;
mod signed;

pub(super) use self::json::is_json_keys;
pub(super) use self::public::PublicKey;
pub(super) use self::signed::Signed;
use super::der::Der;
use super::file::Content;
use super::{Digest, File, Kind};
use crate::error::Quoted;
use crate::prelude::*;
use crate::signature::Verifier;
use crate::{Error, ErrorKind, Result, bail, ensure, error, text};

const MAX_KEYS: usize = 1024;

/// A ledger gets a new key at each recovery, while its old receipts stay valid, so callers hold sets.
#[derive(Default)]
pub struct KeySet {
    keys: Vec<TrustedKey>,
    /// Why a key was passed over, which is the error if no other is left.
    passed_over: Option<Error>,
}

#[derive(PartialEq, Eq)]
pub(super) struct TrustedKey {
    pub(super) key: PublicKey,
    /// The only issuer for which it vouches, if the caller named one.
    pub(super) issuer: Option<String>,
    /// Its `kid`, which only ever words an error.
    label: Option<Vec<u8>>,
}

/// How a signature names its key.
#[derive(Clone, Copy)]
pub(super) enum KeyName<'a> {
    /// By the hash of its content, which we compute.
    Id(Digest),
    /// By text of the signer's choosing, which nothing checks.
    Label(&'a [u8]),
}

/// The keys in a file, or for each the reason why it cannot be used.
type Found = Vec<Result<TrustedKey>>;

impl KeySet {
    /// Adds a file's keys, for one issuer or for any, and passes over those of types that we lack.
    pub async fn add(
        &mut self,
        file: &File<'_>,
        issuer: Option<&str>,
        verifier: &impl Verifier,
    ) -> Result<()> {
        for found in for_issuer(read(file)?, issuer) {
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

    pub(super) fn get(&self, key: &PublicKey) -> Option<&TrustedKey> {
        self.keys.iter().find(|trusted| trusted.key == *key)
    }

    pub(super) async fn signer_of(
        &self,
        signed: &Signed,
        verifier: &impl Verifier,
    ) -> Option<&TrustedKey> {
        first_signer(&self.keys.iter().collect::<Vec<_>>(), signed, verifier).await
    }

    /// The key that signed `what`, which says that it is from `issuer` and perhaps names its key.
    pub(super) async fn find_signer(
        &self,
        what: &str,
        name: Option<KeyName<'_>>,
        issuer: Option<&str>,
        signed: &Signed,
        verifier: &impl Verifier,
    ) -> Result<&TrustedKey> {
        let is_named = |trusted: &&TrustedKey| match name {
            Some(KeyName::Id(id)) => trusted.key.id == id,
            _ => signed.suits(&trusted.key),
        };
        let (candidates, of_others): (Vec<_>, Vec<_>) =
            self.keys.iter().filter(is_named).partition(|trusted| trusted.may_vouch_for(issuer));
        if let Some(signer) = first_signer(&candidates, signed, verifier).await {
            return Ok(signer);
        }
        ensure!(
            first_signer(&of_others, signed, verifier).await.is_none(),
            UnknownKey,
            "{what} says that it is from {}, but its key was given for another issuer",
            Quoted(issuer.unwrap_or_default())
        );
        let shown = match name {
            Some(KeyName::Id(id)) => text::to_hex(&id),
            Some(KeyName::Label(label)) => show_key_id(label),
            None => "unnamed".into(),
        };
        ensure!(
            candidates.iter().any(|trusted| trusted.could_be(name)),
            UnknownKey,
            "{what}'s key, {}, is not among the given keys: use those of its issuer",
            Quoted(&shown)
        );
        let doubt = match name {
            Some(KeyName::Id(_)) => "",
            _ => ", or another key made it",
        };
        bail!(VerificationFailed, "{what}'s signature does not hold for its content{doubt}")
    }
}

impl TrustedKey {
    fn new(key: PublicKey, label: Option<&[u8]>) -> Self {
        Self { key, issuer: None, label: label.map(Vec::from) }
    }

    fn may_vouch_for(&self, issuer: Option<&str>) -> bool {
        self.issuer.as_deref().zip(issuer).is_none_or(|(own, alleged)| own == alleged)
    }

    fn could_be(&self, name: Option<KeyName<'_>>) -> bool {
        match (name, &self.label) {
            (Some(KeyName::Label(named)), Some(own)) => named == own,
            _ => true,
        }
    }
}

impl<'a> KeyName<'a> {
    /// CCF names a key by the hex of its ID, though the profile leaves the form open.
    pub(super) fn in_ccf(key_id: &'a [u8]) -> Self {
        let id = str::from_utf8(key_id).ok().and_then(text::from_hex);
        id.and_then(|id| id.try_into().ok()).map_or(Self::Label(key_id), Self::Id)
    }
}

/// As it is if it is printable, else in hex.
pub(super) fn show_key_id(id: &[u8]) -> String {
    let printable =
        str::from_utf8(id).ok().filter(|_| id.iter().all(|byte| matches!(byte, b' '..=b'~')));
    printable.map_or_else(|| text::to_hex(id), String::from)
}

pub(super) fn is_binary_keys(bytes: &[u8]) -> bool {
    Der::parse(bytes).is_some()
        || cose::read(bytes).is_ok_and(|found| found.iter().any(Result::is_ok))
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

fn read(file: &File<'_>) -> Result<Found> {
    ensure!(
        file.kind() != Kind::Receipt,
        InvalidArgument,
        "this is a receipt, which cannot vouch for itself: give the keys that its ledger publishes"
    );
    match &file.0 {
        Content::Pem(blocks) => Ok(blocks.iter().map(der::read_block).collect()),
        Content::Json(document) => json::read(document.root()),
        Content::Binary(bytes) => match Der::parse(bytes).filter(|der| der.sequence().is_some()) {
            Some(der) => Ok(vec![der::read(der)]),
            None => cose::read(bytes),
        },
    }
}

/// Ties keys to an issuer. Those that are tied to another already vouch for neither.
fn for_issuer(mut found: Found, issuer: Option<&str>) -> Found {
    found.retain_mut(|found| match (found, issuer) {
        (Ok(trusted), Some(issuer)) => {
            trusted.issuer.get_or_insert_with(|| issuer.into()) == issuer
        }
        _ => true,
    });
    found
}
