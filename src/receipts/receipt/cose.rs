//! COSE receipts (RFC 9942), which the service's own key signs.

use super::{Format, Receipt, Signature};
use crate::prelude::*;
use crate::receipts::algorithm::Algorithm;
use crate::receipts::cbor::{Field, Item, Map};
use crate::receipts::cose::{ALGORITHM, CLAIMS, KEY_ID, PROOFS, STRUCTURE, Sign1};
use crate::receipts::file::is_countersignature;
use crate::receipts::keys::{KeyName, Signed, TrustedKey};
use crate::receipts::proof::{ccf, rfc9162};
use crate::receipts::{Digest, KeySet, Proof};
use crate::signature::KeyKind::{self, Ed25519, P256, P384};
use crate::signature::Verifier;
use crate::{Result, bail, ensure};

const INCLUSION: Field = Field(-1, "the list of inclusion proofs");
const CONSISTENCY: Field = Field(-2, "the list of consistency proofs");

type ReadProof = fn(Item<'_>) -> Result<Proof<'_>>;

/// A verifiable data structure.
struct Structure {
    format: Format,
    inclusion: ReadProof,
    consistency: ReadProof,
    keys: &'static [KeyKind],
}

const RFC9162_SHA256: Structure = Structure {
    format: Format::Rfc9162,
    inclusion: rfc9162::inclusion,
    consistency: rfc9162::consistency,
    keys: &[P256, P384, Ed25519],
};

const CCF_LEDGER_SHA256: Structure = Structure {
    format: Format::Ccf,
    inclusion: ccf::inclusion,
    consistency: ccf::consistency,
    keys: &[P256, P384],
};

pub(super) struct ServiceSignature<'a> {
    pub(super) envelope: Sign1<'a>,
    pub(super) algorithm: Algorithm,
    pub(super) key_id: Option<&'a [u8]>,
    format: Format,
}

pub(super) fn read(bytes: &[u8]) -> Result<Receipt<'_>> {
    ensure!(
        !is_countersignature(bytes),
        Unsupported,
        "countersignature receipts, which CCF issued until 2024, are not supported"
    );
    let envelope = Sign1::parse(bytes, "the receipt")?;
    let structure = match envelope.protected.optional(STRUCTURE, Item::integer)? {
        Some(1) => RFC9162_SHA256,
        Some(2) => CCF_LEDGER_SHA256,
        Some(other) => bail!(
            Unsupported,
            "the receipt is for the verifiable data structure {other}, not RFC 9162's (1) or CCF's (2)"
        ),
        None => bail!(
            Malformed,
            "the receipt protects no verifiable data structure (label 395): is it a signed statement?"
        ),
    };
    envelope.check_headers(&[ALGORITHM, KEY_ID, CLAIMS, STRUCTURE])?;
    ensure!(envelope.payload.is_none(), Malformed, "the receipt's payload is not detached");

    let proofs = structure.read_proofs(&envelope.unprotected.require(PROOFS)?.map()?)?;
    let (claims, format) = (envelope.claims()?, structure.format);
    let signature = Signature::Service(ServiceSignature {
        algorithm: Algorithm::of(&envelope)?.for_ledger(structure.keys)?,
        key_id: envelope.protected.optional(KEY_ID, Item::bytes)?,
        envelope,
        format,
    });
    Ok(Receipt { proofs, claims, format, signature })
}

impl Structure {
    fn read_proofs<'a>(&self, lists: &Map<'a>) -> Result<Vec<Proof<'a>>> {
        let known = [INCLUSION.label(), CONSISTENCY.label()];
        ensure!(
            lists.labels().all(|label| known.contains(&label)),
            Malformed,
            "the map of proofs has an unknown label"
        );
        let mut proofs = Vec::new();
        for (field, read) in [(INCLUSION, self.inclusion), (CONSISTENCY, self.consistency)] {
            let Some(list) = lists.optional(field, Item::array)? else { continue };
            ensure!(!list.is_empty(), Malformed, "{} has no proof", field.1);
            for proof in list {
                proofs.push(read(proof.named("the proof").embedded()?)?);
            }
        }
        ensure!(!proofs.is_empty(), Malformed, "the receipt has no proof");
        Ok(proofs)
    }
}

impl ServiceSignature<'_> {
    pub(super) async fn verify<'k>(
        &self,
        root: &Digest,
        issuer: Option<&str>,
        keys: &'k KeySet,
        verifier: &impl Verifier,
    ) -> Result<&'k TrustedKey> {
        let name = self.key_id.map(|id| match self.format {
            Format::Ccf => KeyName::in_ccf(id),
            _ => KeyName::Label(id),
        });
        let signed = Signed::cose(&self.envelope, self.algorithm, root)?;
        keys.find_signer("the receipt", name, issuer, &signed, verifier).await
    }
}
