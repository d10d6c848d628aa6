//! Judges a statement's receipts, each by itself, and says whether they suffice.

use super::digest::Digest;
use super::keys::KeySet;
use super::proof::Subject;
use super::receipt::{Receipt, VerifiedReceipt};
use crate::error::Quoted;
use crate::prelude::*;
use crate::signature::Verifier;
use crate::{Error, ErrorKind, Result, bail, error};

/// A list of receipts, judged.
#[derive(Debug)]
pub struct Verdicts {
    /// The receipts that hold, each once.
    pub receipts: Vec<VerifiedReceipt>,
    /// The others.
    pub skipped: Vec<Skipped>,
}

/// A receipt that does not count.
#[derive(Debug)]
pub struct Skipped {
    /// Its place in the list.
    pub index: usize,
    /// Why not.
    pub error: Error,
    alleged_issuer: Option<String>,
}

impl Verdicts {
    pub(super) async fn of(
        receipts: Vec<Result<Receipt<'_>>>,
        statement: &Digest,
        keys: &KeySet,
        verifier: &impl Verifier,
    ) -> Self {
        let mut judged = Self { receipts: Vec::new(), skipped: Vec::new() };
        for (index, receipt) in receipts.into_iter().enumerate() {
            let issuer = receipt.as_ref().ok().and_then(|receipt| receipt.claims.issuer);
            let verdict = match receipt {
                // A consistency receipt is no mistake of the caller's here.
                Ok(receipt) => {
                    receipt.verify(Subject::Digest(statement), keys, verifier).await.map_err(
                        |error| error.recast(ErrorKind::InvalidArgument, ErrorKind::Unsupported),
                    )
                }
                Err(error) => Err(error),
            };
            let error = match verdict {
                // By what it attests to, since anyone can change a receipt's bytes.
                Ok(receipt) if judged.receipts.contains(&receipt) => {
                    error!(Policy, "it repeats an earlier receipt, and counts once")
                }
                Ok(receipt) => {
                    judged.receipts.push(receipt);
                    continue;
                }
                Err(error) => error,
            };
            judged.skipped.push(Skipped { index, error, alleged_issuer: issuer.map(String::from) });
        }
        judged
    }

    pub(super) fn require_receipt(&self) -> Result<()> {
        match closest(self.skipped.iter()) {
            _ if !self.receipts.is_empty() => Ok(()),
            Some(error) => Err(error),
            None => bail!(Malformed, "the statement holds no receipt: give the separate one too"),
        }
    }

    /// A receipt that could be from several issuers is then reported as from this one.
    pub(super) fn require_receipt_from(&mut self, issuer: &str) -> Result<()> {
        for receipt in &mut self.receipts {
            if let Some(at) = receipt.issuers.iter().position(|own| own == issuer) {
                receipt.issuers.swap(0, at);
                return Ok(());
            }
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
