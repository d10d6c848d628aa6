//! Judges one receipt, whatever its format.

mod cose;
mod format;
mod json;
mod signer;

use self::cose::ServiceSignature;
pub use self::format::Format;
use self::json::NodeSignature;
use super::claims::Claims;
use super::cose::{RECEIPTS, Sign1};
use super::digest::Digest;
use super::file::{Content, File, Kind};
use super::headers::Header;
use super::keys::KeySet;
use super::proof::{Leaf, Proof, Subject};
use crate::json::Json;
use crate::prelude::*;
use crate::signature::Verifier;
use crate::{Error, ErrorKind, Result, bail, ensure, error, text};

/// A well-formed receipt. Nothing in it means anything until it is [verified](Self::verify).
pub struct Receipt<'a> {
    /// At least one.
    pub proofs: Vec<Proof<'a>>,
    /// Empty in a JSON receipt.
    pub claims: Claims<'a>,
    /// Which tree, in which envelope.
    pub format: Format,
    signature: Signature<'a>,
}

enum Signature<'a> {
    Service(ServiceSignature<'a>),
    Node(NodeSignature),
}

/// What a receipt that holds attests to.
#[derive(Clone, Debug, PartialEq)]
pub struct VerifiedReceipt {
    /// The receipt's.
    pub format: Format,
    /// The root that the ledger signed.
    pub root: Digest,
    /// The digest that the entry carries or is.
    pub claim_digest: Option<Digest>,
    /// The SHA-256 of the `SubjectPublicKeyInfo` of the caller's key that vouched.
    pub key_id: Digest,
    /// The name that the signer gave itself, or else those that the caller gave its key.
    pub issuers: Vec<String>,
    /// The entry's transaction, not the signature's.
    pub transaction_id: Option<String>,
    /// In seconds since the Unix epoch.
    pub signed_at: Option<f64>,
}

impl<'a> Receipt<'a> {
    /// Reads a receipt, and names the things that people mistake for one.
    pub fn read(file: &'a File<'_>) -> Result<Self> {
        let is_transparent = |bytes| {
            Sign1::parse(bytes, "")
                .is_ok_and(|statement| statement.unprotected.get(RECEIPTS).is_some())
        };
        match (&file.content, file.kind()) {
            (Content::Pem(_), _) | (_, Kind::Keys) => {
                bail!(InvalidArgument, "the receipt is a file of keys")
            }
            (Content::Binary(bytes), Kind::Statement) if is_transparent(bytes) => bail!(
                InvalidArgument,
                "the receipt is a statement with receipts inside: use verifyStatement"
            ),
            (Content::Binary(bytes), _) => Self::from_cose(bytes),
            (Content::Json(document), _) => Self::from_json(document.root()),
        }
    }

    pub(super) fn from_cose(bytes: &'a [u8]) -> Result<Self> {
        let (proofs, claims, signature) = cose::read(bytes)?;
        Ok(Self {
            proofs,
            claims,
            format: signature.format,
            signature: Signature::Service(signature),
        })
    }

    fn from_json(json: Json<'a>) -> Result<Self> {
        let (proof, signature) = json::read(json)?;
        Ok(Self {
            proofs: vec![proof],
            claims: Claims::default(),
            format: Format::CcfJson,
            signature: Signature::Node(signature),
        })
    }

    /// Succeeds only if one of `keys` vouches for a tree of which `subject` is a part.
    pub async fn verify(
        &self,
        subject: Subject<'_>,
        keys: &KeySet,
        verifier: &impl Verifier,
    ) -> Result<VerifiedReceipt> {
        let root = self.signed_root(subject)?;
        let signer = match &self.signature {
            Signature::Service(signature) => {
                signature.verify(&root, self.claims.issuer, keys, verifier).await
            }
            Signature::Node(signature) => signature.verify(&root, keys, verifier).await,
        }
        .map_err(|error| self.explain(error, subject))?;

        // After the signature, so that a mismatch always means a sound receipt.
        let leaf = self.proofs.iter().find_map(Proof::leaf);
        let claim_digest = leaf.and_then(|leaf| leaf.claim(subject));
        let claim_digest = match subject {
            Subject::Digest(expected) => {
                require_among(expected, claim_digest.as_slice(), "digest")?;
                Some(*expected)
            }
            Subject::OlderRoot(expected) => {
                let older = self.proofs.iter().filter_map(|proof| proof.older_root(subject));
                require_among(expected, &older.collect::<Vec<_>>(), "older root")?;
                claim_digest
            }
            Subject::Entry(_) | Subject::Any => claim_digest,
        };
        let entry = match subject {
            Subject::Entry(entry) => {
                Sign1::parse(entry, "").and_then(|it| it.registered_digest()).ok()
            }
            _ => claim_digest,
        };
        entry.iter().try_for_each(|statement| keys.require_apart_from(statement))?;
        Ok(VerifiedReceipt {
            format: self.format,
            root,
            claim_digest,
            key_id: signer.key_id,
            issuers: signer.issuers,
            transaction_id: leaf.and_then(Leaf::transaction_id).map(String::from),
            signed_at: self.claims.signed_at,
        })
    }

    /// The name of the signature's algorithm.
    pub fn algorithm(&self) -> &'static str {
        match &self.signature {
            Signature::Service(signature) => signature.algorithm.name,
            Signature::Node(_) => "ECDSA",
        }
    }

    /// The signer's key as the receipt names it: the service's in COSE, the node's in JSON.
    pub fn key_id(&self) -> Option<String> {
        match &self.signature {
            Signature::Service(signature) => signature.key_id.map(super::keys::show_key_id),
            Signature::Node(signature) => Some(text::to_hex(&signature.node_id())),
        }
    }

    /// Empty for a JSON receipt.
    pub fn headers(&self) -> Vec<Header> {
        match &self.signature {
            Signature::Service(signature) => signature.envelope.headers(),
            Signature::Node(_) => Vec::new(),
        }
    }

    /// The one root to which all proofs lead, from one claim.
    fn signed_root(&self, subject: Subject<'_>) -> Result<Digest> {
        let suitable = self.proofs.iter().find(|proof| proof.suits(subject));
        let root = suitable.and_then(|proof| proof.root(subject)).ok_or_else(|| {
            let cure = match self.format {
                _ if self.proofs.iter().all(Proof::is_consistency) => {
                    "of consistency: give olderRoot"
                }
                Format::Rfc9162 => "of an RFC 9162 entry: give statement, entry or its claimDigest",
                _ => "of a CCF entry: give statement, claimDigest or claims",
            };
            error!(InvalidArgument, "this is a receipt {cure}")
        })?;
        let mut roots = self.proofs.iter().filter_map(|proof| proof.root(subject));
        let mut claims = self.proofs.iter().filter_map(Proof::leaf).map(|leaf| leaf.claim_digest);
        let claim = claims.next();
        ensure!(
            roots.all(|other| other == root) && claims.all(|other| Some(other) == claim),
            VerificationFailed,
            "the receipt's proofs disagree with each other"
        );
        Ok(root)
    }

    /// Where the subject goes into the root, a wrong one cannot be told from a wrong signature.
    fn explain(&self, error: Error, subject: Subject<'_>) -> Error {
        let is_supplied = |proof: &Proof<'_>| proof.suits(subject) && proof.is_open();
        if error.kind() == ErrorKind::VerificationFailed && self.proofs.iter().any(is_supplied) {
            return error!(
                VerificationFailed,
                "{error}. The receipt does not say what it is for, so it may be for something else"
            );
        }
        error
    }
}

/// Passes if the receipt states nothing, for then `expected` went into the root that was signed.
fn require_among(expected: &Digest, stated: &[Digest], name: &str) -> Result<()> {
    match stated {
        [first, ..] if !stated.contains(expected) => bail!(
            ClaimMismatch,
            "the receipt is sound, but for something else: it is for the {name} {}, not {}",
            text::to_hex(first),
            text::to_hex(expected)
        ),
        _ => Ok(()),
    }
}
