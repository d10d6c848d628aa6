//! Signed statements, and the receipts that make them transparent.

use alloc::borrow::Cow;

use super::algorithm::Algorithm;
use super::artifact::{self, Artifact};
use super::cbor::Item;
use super::chain::{Chain, Resolver};
use super::claims::Claims;
use super::cose::{CONTENT_TYPE, OF_ANY_STATEMENT, RECEIPTS, Sign1};
use super::digest::Digest;
use super::file::{Content, File, Kind};
use super::headers::Header;
use super::keys::{KeySet, PublicKey, Signed};
use super::payload::{
    self, ARTIFACT_LOCATION, ARTIFACT_TYPE, EARLY_PAYLOAD_HASH, Form, PAYLOAD_HASH,
};
use super::receipt::Receipt;
use super::verdicts::Verdicts;
use crate::error::Quoted;
use crate::prelude::*;
use crate::signature::{Hash, Verifier};
use crate::{Result, bail, ensure, error, text};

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
    /// It must be signed under one of these did:x509 identifiers, through its own chain.
    pub authors: Option<&'a [String]>,
    /// Its subject must be this.
    pub subject: Option<&'a str>,
}

/// A statement for which at least one receipt holds.
#[derive(Debug)]
pub struct VerifiedStatement {
    /// Of its receipts.
    pub verdicts: Verdicts,
    /// The identifier, or else the ID of the key, that signed. `None` if neither was required.
    pub author_id: Option<String>,
}

impl<A> Requirements<'_, A> {
    fn has_author(&self) -> bool {
        self.author_keys.is_some() || self.authors.is_some()
    }
}

impl<'a> Statement<'a> {
    /// Reads a statement, with or without receipts.
    pub fn read(file: &'a File<'_>) -> Result<Self> {
        match (&file.content, file.kind()) {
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
        verifier: &(impl Verifier + Resolver),
    ) -> Result<VerifiedStatement> {
        let digest = self.digest()?;
        required.keys.require_apart_from(&digest)?;
        required.author_keys.map_or(Ok(()), |keys| keys.require_apart_from(&digest))?;
        let receipts = match required.receipts {
            Some(files) => files.iter().map(Receipt::read).collect(),
            None => self.receipts()?,
        };
        let mut verdicts = Verdicts::of(receipts, &digest, required.keys, verifier).await;
        verdicts.require_receipt()?;
        required.issuers.iter().try_for_each(|issuer| verdicts.require_receipt_from(issuer))?;

        // A receipt is for the statement's bytes, whatever they mean. All else rests on its headers.
        let mut author_id = None;
        if required.has_author() || required.artifact.is_some() || required.subject.is_some() {
            author_id = self.verify_content(required, verifier).await?;
        }
        Ok(VerifiedStatement { verdicts, author_id })
    }

    /// `None` if it is detached.
    pub fn payload(&self) -> Option<&'a [u8]> {
        self.0.payload
    }

    /// Whether the payload gives the artifact's digest, and is not the artifact.
    pub fn payload_is_digest(&self) -> bool {
        !matches!(Form::of(&self.0), Form::Artifact)
    }

    /// The hash of that digest.
    pub fn payload_hash(&self) -> Result<Option<Hash>> {
        let form = Form::of(&self.0);
        form.hash().and_then(|named| match (named, self.0.payload) {
            (None, Some(payload)) => Ok(form.expected(payload)?.0),
            _ => Ok(named),
        })
    }

    /// The artifact's media type.
    pub fn content_type(&self) -> Option<&'a str> {
        self.0.protected.get(ARTIFACT_TYPE).or(self.0.protected.get(CONTENT_TYPE))?.text().ok()
    }

    /// What the author says of itself.
    pub fn claims(&self) -> Result<Claims<'a>> {
        Claims::of(&self.0)
    }

    /// The name of the algorithm of the author's signature.
    pub fn algorithm(&self) -> Result<&'static str> {
        Ok(Algorithm::of(&self.0)?.name)
    }

    /// For display.
    pub fn headers(&self) -> Vec<Header> {
        self.0.headers()
    }

    /// Gives the author's ID, if one is required.
    async fn verify_content(
        &self,
        required: &Requirements<'_, impl Artifact>,
        verifier: &(impl Verifier + Resolver),
    ) -> Result<Option<String>> {
        let of_payload = [PAYLOAD_HASH, EARLY_PAYLOAD_HASH, ARTIFACT_TYPE, ARTIFACT_LOCATION];
        self.0.check_headers(&[&OF_ANY_STATEMENT[..], &of_payload].concat())?;
        let critical_chain = Chain::if_critical(&self.0)?;
        let payload = self.bound_payload(required).await?;
        payload::check_envelope(&self.0)?;

        let mut author_id = None;
        if required.has_author() {
            let signed = Signed::cose(&self.0, Algorithm::of(&self.0)?, &payload)?;
            if let Some(keys) = required.author_keys {
                let issuer = self.claims()?.issuer;
                let found = keys.find_signer("the statement", None, issuer, &signed, verifier);
                author_id = Some(text::to_hex(&found.await?.key.id));
            }
            if let Some(authors) = required.authors {
                let (author, key) = self.resolve_author(authors, verifier).await?;
                require_leaf_signed(&key, &signed, verifier).await?;
                author_id = Some(author.into());
            } else if let Some(chain) = critical_chain {
                require_leaf_signed(&chain.leaf_key()?, &signed, verifier).await?;
            }
        }
        if let Some(expected) = required.subject {
            match self.claims()?.subject {
                Some(own) if own == expected => {}
                Some(own) => bail!(
                    Policy,
                    "the statement's subject is {}, not {}",
                    Quoted(own),
                    Quoted(expected)
                ),
                None => bail!(Policy, "the statement has no subject"),
            }
        }
        Ok(author_id)
    }

    /// The entry of `authors` that is the statement's issuer, and the key that may sign as it.
    async fn resolve_author<'r>(
        &self,
        authors: &'r [String],
        resolver: &impl Resolver,
    ) -> Result<(&'r str, PublicKey)> {
        let issuer = self.claims()?.issuer;
        let issuer = issuer.ok_or_else(|| error!(UnknownKey, "the statement names no author"))?;
        // Anyone can make an identifier that resolves, so trust lies in comparing it whole.
        let author = authors.iter().find(|one| without_fragment(one) == without_fragment(issuer));
        let author = author.ok_or_else(|| {
            error!(
                UnknownKey,
                "the statement says that it is by {}, which is not among the given authors",
                Quoted(issuer)
            )
        })?;
        let chain = Chain::of(&self.0)?;
        resolver.resolve(without_fragment(author), &chain.certificates).await?;
        Ok((author, chain.leaf_key()?))
    }

    /// The payload, compared with the artifact. A detached one is made from the artifact, and only
    /// the author's signature can show that it is the right one.
    async fn bound_payload(
        &self,
        required: &Requirements<'_, impl Artifact>,
    ) -> Result<Cow<'a, [u8]>> {
        let form = Form::of(&self.0);
        match (self.0.payload, required.artifact, required.has_author()) {
            (Some(payload), Some(artifact), _) => {
                let (hash, expected) = form.expected(payload)?;
                artifact::require_match(artifact, hash, expected).await?;
                Ok(payload.into())
            }
            (None, Some(artifact), true) => {
                artifact::to_payload(artifact, form.hash()?).await.map(Cow::Owned)
            }
            (None, Some(_), false) | (None, None, true) => bail!(
                InvalidArgument,
                "the statement's payload is detached, so artifact works only together with authors \
                 or authorKeys, and they with it"
            ),
            (payload, None, _) => Ok(payload.unwrap_or_default().into()),
        }
    }
}

async fn require_leaf_signed(
    leaf: &PublicKey,
    signed: &Signed,
    verifier: &impl Verifier,
) -> Result<()> {
    ensure!(
        signed.is_by(leaf, verifier).await,
        VerificationFailed,
        "the statement's signature does not hold under the first certificate of its chain"
    );
    Ok(())
}

/// A fragment names a part of a DID's document, and not another DID.
fn without_fragment(url: &str) -> &str {
    text::split(url, "#").map_or(url, |(did, _)| did)
}
