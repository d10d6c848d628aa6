//! Signed statements, and the receipts that make them transparent.

use alloc::borrow::Cow;

use super::algorithm::Algorithm;
use super::artifact::{self, EARLY_PAYLOAD_HASH, PAYLOAD_HASH};
use super::cbor::{Field, Item};
use super::cose::{ALGORITHM, CLAIMS, CONTENT_TYPE, Claims, KEY_ID, RECEIPTS, Sign1};
use super::file::Content;
use super::keys::Signed;
use super::{Artifact, Digest, File, Header, KeySet, Kind, Receipt, Subject, VerifiedReceipt};
use crate::error::Quoted;
use crate::prelude::*;
use crate::signature::{Hash, Verifier};
use crate::{Error, ErrorKind, Result, bail, error};

/// Those that we act on, and those that only help to find the key or describe the artifact.
const UNDERSTOOD_HEADERS: [Field; 10] = [
    ALGORITHM,
    CONTENT_TYPE,
    KEY_ID,
    CLAIMS,
    PAYLOAD_HASH,
    EARLY_PAYLOAD_HASH,
    Field(33, "the certificate chain"),
    Field(34, "the certificate's thumbprint"),
    ARTIFACT_TYPE,
    Field(260, "the artifact's location"),
];
const ARTIFACT_TYPE: Field = Field(259, "the artifact's media type");

/// An author's signed statement.
pub struct Statement<'a>(Sign1<'a>);

/// What must hold of a statement, besides one receipt.
pub struct Requirements<'a, A> {
    /// The ledgers' keys.
    pub keys: &'a KeySet,
    /// Receipts that were kept apart, to judge in place of those inside the statement.
    pub receipts: Option<&'a [File<'a>]>,
    /// A receipt from each of these must hold.
    pub issuers: &'a [String],
    /// The statement must be about this file.
    pub artifact: Option<&'a A>,
    /// One of these must have signed the statement.
    pub author_keys: Option<&'a KeySet>,
}

/// A statement for which at least one receipt holds.
#[derive(Debug)]
pub struct VerifiedStatement {
    /// The receipts that hold.
    pub receipts: Vec<VerifiedReceipt>,
    /// The others.
    pub skipped: Vec<Skipped>,
}

/// A receipt that does not hold.
#[derive(Debug)]
pub struct Skipped {
    /// Its place in the list.
    pub index: usize,
    /// Why not.
    pub error: Error,
    alleged_issuer: Option<String>,
}

impl<'a> Statement<'a> {
    /// Reads a statement, with or without receipts.
    pub fn read(file: &'a File<'_>) -> Result<Self> {
        match (&file.0, file.kind()) {
            (_, Kind::Receipt) => {
                bail!(InvalidArgument, "the statement is a receipt: use verifyReceipt")
            }
            (_, Kind::Keys) => bail!(InvalidArgument, "the statement is a file of keys"),
            (Content::Binary(bytes), _) => Sign1::parse(bytes, "the statement").map(Self),
            _ => bail!(Malformed, "the statement is JSON, not a COSE_Sign1"),
        }
    }

    /// What a receipt for this statement must be for.
    pub fn digest(&self) -> Result<Digest> {
        self.0.registered_digest()
    }

    /// The receipts inside. Each is read by itself, since anyone can add to that list.
    pub fn receipts(&self) -> Result<Vec<Result<Receipt<'a>>>> {
        let items = self.0.unprotected.optional(RECEIPTS, Item::array)?.unwrap_or_default();
        // Early ledgers attached theirs bare, not in a byte string.
        let read = |item: Item<'a>| Receipt::from_cose(item.bytes().unwrap_or(item.encoded()));
        Ok(items.into_iter().map(read).collect())
    }

    /// Succeeds only if a receipt holds, and all that is `required` does.
    pub async fn verify(
        &self,
        required: &Requirements<'_, impl Artifact>,
        verifier: &impl Verifier,
    ) -> Result<VerifiedStatement> {
        let receipts = match required.receipts {
            Some(files) => files.iter().map(Receipt::read).collect(),
            None => self.receipts()?,
        };
        let judged = self.judge(receipts, required.keys, verifier).await?;
        judged.require_receipt()?;
        required.issuers.iter().try_for_each(|issuer| judged.require_receipt_from(issuer))?;

        let payload = self.bound_payload(required).await?;
        if let Some(keys) = required.author_keys {
            self.0.check_headers(&UNDERSTOOD_HEADERS)?;
            let signed = Signed::cose(&self.0, Algorithm::of(&self.0)?, &payload)?;
            keys.find_signer("the statement", None, self.claims()?.issuer, &signed, verifier)
                .await?;
        }
        Ok(judged)
    }

    /// `None` if it is detached.
    pub fn payload(&self) -> Option<&'a [u8]> {
        self.0.payload
    }

    /// The hash of which the payload is a digest, if this is a hash envelope.
    pub fn payload_hash(&self) -> Result<Option<Hash>> {
        artifact::payload_hash(&self.0)
    }

    /// The artifact's media type.
    pub fn content_type(&self) -> Option<&'a str> {
        self.0.protected.get(ARTIFACT_TYPE).or(self.0.protected.get(CONTENT_TYPE))?.text().ok()
    }

    /// What the author says of itself.
    pub fn claims(&self) -> Result<Claims<'a>> {
        self.0.claims()
    }

    /// The name of the algorithm of the author's signature.
    pub fn algorithm(&self) -> Result<&'static str> {
        Ok(Algorithm::of(&self.0)?.name)
    }

    /// For display.
    pub fn headers(&self) -> Vec<Header> {
        self.0.headers()
    }

    async fn judge(
        &self,
        receipts: Vec<Result<Receipt<'_>>>,
        keys: &KeySet,
        verifier: &impl Verifier,
    ) -> Result<VerifiedStatement> {
        let digest = self.digest()?;
        let mut judged = VerifiedStatement { receipts: Vec::new(), skipped: Vec::new() };
        for (index, receipt) in receipts.into_iter().enumerate() {
            let issuer = receipt.as_ref().ok().and_then(|receipt| receipt.claims.issuer);
            let verdict = match receipt {
                // A consistency receipt is no mistake of the caller's here.
                Ok(receipt) => {
                    receipt.verify(Subject::Digest(&digest), keys, verifier).await.map_err(
                        |error| error.recast(ErrorKind::InvalidArgument, ErrorKind::Unsupported),
                    )
                }
                Err(error) => Err(error),
            };
            match verdict {
                Ok(receipt) => judged.receipts.push(receipt),
                Err(error) => {
                    judged.skipped.push(Skipped {
                        index,
                        error,
                        alleged_issuer: issuer.map(String::from),
                    });
                }
            }
        }
        Ok(judged)
    }

    /// The payload, compared with the artifact. A detached one is made from the artifact, and only
    /// the author's signature can show that it is the right one.
    async fn bound_payload(
        &self,
        required: &Requirements<'_, impl Artifact>,
    ) -> Result<Cow<'a, [u8]>> {
        match (self.0.payload, required.artifact, required.author_keys) {
            (Some(payload), Some(artifact), _) => {
                artifact::require_match(artifact, self.payload_hash()?, payload).await?;
                Ok(payload.into())
            }
            (None, Some(artifact), Some(_)) => {
                artifact::to_payload(artifact, self.payload_hash()?).await.map(Cow::Owned)
            }
            (None, Some(_), None) | (None, None, Some(_)) => bail!(
                InvalidArgument,
                "the statement's payload is detached, so artifact and authorKeys work only together"
            ),
            (payload, None, _) => Ok(payload.unwrap_or_default().into()),
        }
    }
}

impl VerifiedStatement {
    fn require_receipt(&self) -> Result<()> {
        match closest(self.skipped.iter()) {
            _ if !self.receipts.is_empty() => Ok(()),
            Some(error) => Err(error),
            None => bail!(Malformed, "the statement holds no receipt: give the separate one too"),
        }
    }

    fn require_receipt_from(&self, issuer: &str) -> Result<()> {
        if self.receipts.iter().any(|receipt| receipt.issuer.as_deref() == Some(issuer)) {
            return Ok(());
        }
        let alleged =
            self.skipped.iter().filter(|one| one.alleged_issuer.as_deref() == Some(issuer));
        let error = closest(alleged).unwrap_or_else(|| error!(Policy, "it has no receipt here"));
        Err(error.within(&format_args!("the required issuer {}", Quoted(issuer))))
    }
}

/// The error of the first receipt among those that came closest to holding.
fn closest<'a>(skipped: impl Iterator<Item = &'a Skipped>) -> Option<Error> {
    let distance = |error: &&Error| match error.kind() {
        ErrorKind::ClaimMismatch => 0,
        ErrorKind::VerificationFailed => 1,
        ErrorKind::UnknownKey => 2,
        ErrorKind::Unsupported => 4,
        _ => 3,
    };
    skipped.map(|skipped| &skipped.error).min_by_key(distance).cloned()
}
