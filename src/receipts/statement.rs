//! Signed statements, and the receipts that make them transparent.

use super::cbor::Item;
use super::cose::{RECEIPTS, STRUCTURE, Sign1};
use super::{Claim, KeySet, VerifiedReceipt, verify_receipt};
use crate::{Error, ErrorKind, Result, ensure, error};

/// An author's signed statement. Its own signature is not checked.
pub struct Statement<'a>(Sign1<'a>);

/// A statement for which at least one receipt holds.
#[derive(Debug)]
pub struct VerifiedStatement<'a> {
    /// The receipts that hold.
    pub receipts: Vec<VerifiedReceipt>,
    /// The others, by their place in the statement.
    pub skipped: Vec<(usize, Error)>,
    /// The statement's payload, unless it is detached.
    pub payload: Option<&'a [u8]>,
}

impl<'a> Statement<'a> {
    /// Reads a statement, with or without receipts.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Sign1::parse(bytes, "the statement").map(Self)
    }

    /// What a receipt for this statement must claim.
    pub fn claim(&self) -> Result<Claim> {
        self.0.registered_digest().map(Claim::Digest)
    }

    /// Judges each embedded receipt by itself, since anyone can add to that list. If none holds,
    /// the error is that of the first which came closest.
    pub fn verify(&self, keys: &KeySet) -> Result<VerifiedStatement<'a>> {
        let embedded = self.0.unprotected.get(RECEIPTS);
        ensure!(
            embedded.is_some() || self.0.protected.get(STRUCTURE).is_none(),
            InvalidArgument,
            "the statement is a receipt: use verifyReceipt"
        );
        let claim = self.claim()?;
        let (mut receipts, mut skipped) = (Vec::new(), Vec::new());
        for (index, item) in embedded.map_or(Ok(Vec::new()), Item::array)?.into_iter().enumerate() {
            match receipt_bytes(item).and_then(|receipt| verify_receipt(receipt, claim, keys)) {
                Ok(receipt) => receipts.push(receipt),
                Err(error) => skipped.push((index, error)),
            }
        }
        if receipts.is_empty() {
            let closest = skipped.into_iter().map(|(_, error)| error).rev().max_by_key(closeness);
            return Err(closest.unwrap_or_else(|| {
                error!(
                    Malformed,
                    "the statement holds no receipt; for a separate one, use verifyReceipt"
                )
            }));
        }
        Ok(VerifiedStatement { receipts, skipped, payload: self.0.payload })
    }
}

/// Until 2024, ledgers attached an untagged pair, bare or in a byte string.
fn receipt_bytes(item: Item<'_>) -> Result<&[u8]> {
    let bytes = item.named("the receipt").bytes();
    let inner = bytes.as_ref().map_or(Ok(item), |bytes| Item::parse(bytes, "the receipt"));
    ensure!(
        !inner.and_then(Item::array).is_ok_and(|items| items.len() == 2),
        Unsupported,
        "countersignature receipts, which CCF issued until 2024, are not supported"
    );
    bytes
}

fn closeness(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::ClaimMismatch => 4,
        ErrorKind::VerificationFailed => 3,
        ErrorKind::UnknownKey => 2,
        ErrorKind::Unsupported => 0,
        _ => 1,
    }
}
