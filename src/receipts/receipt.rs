//! Judges one receipt.

use super::cbor::{Field, Item, Map};
use super::ccf::Inclusion;
use super::cose::{ALGORITHM, CLAIMS, KEY_ID, PROOFS, RECEIPTS, STRUCTURE, Sign1};
use super::keys::Algorithm;
use super::{Digest, KeySet};
use crate::json::Document;
use crate::{Result, bail, ensure, text};

const CCF_LEDGER_SHA256: i128 = 2;

const ISSUER: Field = Field(1, "the issuer");
const ISSUED_AT: Field = Field(6, "the signing time");
const EPOCH_TIME_TAG: u64 = 1;

/// What a receipt must be for.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    /// The entry with this data hash.
    Digest(Digest),
    /// Whatever it says. The caller compares [`VerifiedReceipt::claim_digest`] itself.
    Any,
}

/// What a receipt that holds attests to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifiedReceipt {
    /// The root that the ledger signed.
    pub root: Digest,
    /// The entry's data hash.
    pub claim_digest: Digest,
    /// The SHA-256 of the `SubjectPublicKeyInfo` that verified the signature.
    pub key_id: Digest,
    /// The name that the signer gave itself.
    pub issuer: Option<String>,
    /// The entry's transaction, not the signature's.
    pub transaction_id: Option<String>,
    /// In seconds since the Unix epoch.
    pub signed_at: Option<u64>,
}

/// Succeeds only if one of `keys` signed a tree that holds an entry for `claim`.
pub fn verify_receipt(receipt: &[u8], claim: Claim, keys: &KeySet) -> Result<VerifiedReceipt> {
    let envelope = parse(receipt)?;
    let protected = &envelope.protected;
    let structure = protected.require(STRUCTURE)?.integer()?;
    ensure!(
        structure == CCF_LEDGER_SHA256,
        Unsupported,
        "the receipt is for the verifiable data structure {structure}, and only CCF's (2) is supported"
    );
    envelope.check_headers(&[ALGORITHM, KEY_ID, CLAIMS, STRUCTURE])?;
    ensure!(envelope.payload.is_none(), Malformed, "the receipt's payload is not detached");
    let algorithm = Algorithm::from_cose(protected.require(ALGORITHM)?.integer()?)?;
    let named_key = protected.get(KEY_ID).map(Item::bytes).transpose()?;
    let claims = protected.get(CLAIMS).map(Item::map).transpose()?.unwrap_or_default();
    let inclusion = Inclusion::from_proofs(&envelope.unprotected.require(PROOFS)?.map()?)?;

    let message = envelope.signed_message(&inclusion.root)?;
    let key_id = keys.verify(named_key, algorithm, &message, envelope.signature)?;

    // After the signature, so that a mismatch always means a sound receipt.
    if let Claim::Digest(expected) = claim {
        ensure!(
            inclusion.data_hash == expected,
            ClaimMismatch,
            "the receipt is sound, but for something else: it is for the digest {}, not {}",
            text::to_hex(&inclusion.data_hash),
            text::to_hex(&expected)
        );
    }
    Ok(VerifiedReceipt {
        root: inclusion.root,
        claim_digest: inclusion.data_hash,
        key_id,
        issuer: claims.get(ISSUER).map(Item::text).transpose()?.map(String::from),
        transaction_id: inclusion.transaction_id().map(String::from),
        signed_at: signing_time(&claims),
    })
}

/// Opens the envelope, and names the things that people mistake for a receipt.
fn parse(receipt: &[u8]) -> Result<Sign1<'_>> {
    let envelope = Sign1::parse(receipt, "the receipt");
    if envelope.is_err()
        && let Some(json) = Document::parse(receipt)
    {
        ensure!(
            !json.root().get("keys").exists(),
            InvalidArgument,
            "the receipt is a file of keys"
        );
        bail!(Unsupported, "JSON receipts are not supported, only COSE ones");
    }
    let envelope = envelope?;
    ensure!(
        envelope.protected.get(STRUCTURE).is_some() || envelope.unprotected.get(RECEIPTS).is_none(),
        InvalidArgument,
        "the receipt is a statement with receipts inside: use verifyStatement"
    );
    Ok(envelope)
}

fn signing_time(claims: &Map<'_>) -> Option<u64> {
    let time = claims.get(ISSUED_AT)?;
    time.untag(EPOCH_TIME_TAG).unwrap_or(time).integer().ok()?.try_into().ok()
}
