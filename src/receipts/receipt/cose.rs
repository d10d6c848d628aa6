//! COSE receipts (RFC 9942), which the service's own key signs.

use super::format::Format;
use super::signer::Signer;
use crate::error::Quoted;
use crate::prelude::*;
use crate::receipts::algorithm::Algorithm;
use crate::receipts::cbor::{Field, Item, Label, Map};
use crate::receipts::claims::Claims;
use crate::receipts::cose::{ALGORITHM, CLAIMS, KEY_ID, PROOFS, STRUCTURE, Sign1};
use crate::receipts::digest::Digest;
use crate::receipts::file::countersignature;
use crate::receipts::keys::{KeyName, KeySet, Signed};
use crate::receipts::proof::{Proof, ccf, rfc9162};
use crate::signature::KeyKind::{self, Ed25519, P256, P384};
use crate::signature::Verifier;
use crate::{Result, bail, ensure};

const INCLUSION: Field = Field(-1, "the list of inclusion proofs");
const CONSISTENCY: Field = Field(-2, "the list of consistency proofs");

/// The number that `DataTrails` has used since CCF was given 2.
const MOUNTAIN_RANGE: i64 = 3;

type ReadProof = fn(Item<'_>) -> Result<Proof<'_>>;

/// A verifiable data structure.
struct Structure {
    format: Format,
    inclusion: ReadProof,
    consistency: ReadProof,
    keys: &'static [KeyKind],
    /// RFC 9942 only advises against it. CCF's profile forbids it.
    may_attach_root: bool,
}

const RFC9162_SHA256: Structure = Structure {
    format: Format::Rfc9162,
    inclusion: rfc9162::inclusion,
    consistency: rfc9162::consistency,
    keys: &[P256, P384, Ed25519],
    may_attach_root: true,
};

const CCF_LEDGER_SHA256: Structure = Structure {
    format: Format::Ccf,
    inclusion: ccf::inclusion,
    consistency: ccf::consistency,
    keys: &[P256, P384],
    may_attach_root: false,
};

pub(super) struct ServiceSignature<'a> {
    pub(super) envelope: Sign1<'a>,
    pub(super) algorithm: Algorithm,
    pub(super) key_id: Option<&'a [u8]>,
    pub(super) format: Format,
}

pub(super) fn read(bytes: &[u8]) -> Result<(Vec<Proof<'_>>, Claims<'_>, ServiceSignature<'_>)> {
    if let Some(protected) = countersignature(bytes) {
        let header = protected.embedded().and_then(Item::map).unwrap_or_default();
        let tree = header.find(Label::Text("tree_alg")).and_then(|name| name.text().ok());
        match tree.filter(|name| *name != "CCF") {
            Some(other) => bail!(
                Unsupported,
                "countersignature receipts of the tree {} are not supported",
                Quoted(other)
            ),
            None => bail!(
                Unsupported,
                "countersignature receipts, which CCF issued until 2024, are not supported"
            ),
        }
    }
    let envelope = Sign1::parse(bytes, "the receipt")?;
    let structure = match envelope.protected.optional(STRUCTURE, Item::integer)? {
        Some(1) => RFC9162_SHA256,
        Some(number) if number == MOUNTAIN_RANGE || number == 2 && has_indexed_proof(&envelope) => {
            bail!(
                Unsupported,
                "the receipt is for a Merkle mountain range (MMR), as DataTrails issues under the \
                 verifiable data structure {number}, which is not supported"
            )
        }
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
    ensure!(
        structure.may_attach_root || envelope.payload.is_none(),
        Malformed,
        "the receipt's payload is not detached"
    );

    let proofs = structure.read_proofs(&envelope.unprotected.require(PROOFS)?.map()?)?;
    let claims = Claims::of(&envelope)?;
    let signature = ServiceSignature {
        algorithm: Algorithm::of(&envelope)?.for_ledger(structure.keys)?,
        key_id: envelope.protected.optional(KEY_ID, Item::bytes)?,
        envelope,
        format: structure.format,
    };
    Ok((proofs, claims, signature))
}

/// `DataTrails` first gave its tree the number that is now CCF's. Its proofs are `{1: index, 2: path}`,
/// or in draft-bryce-cose-merkle-mountain-range-proofs `[index, path]`.
fn has_indexed_proof(envelope: &Sign1<'_>) -> bool {
    let index = || {
        let lists = envelope.unprotected.get(PROOFS)?.map().ok()?;
        let proof = *lists.get(INCLUSION)?.array().ok()?.first()?;
        let proof = proof.embedded().unwrap_or(proof);
        let first = proof.tuple(["", ""]).map(|[index, _]| index).ok();
        first.or_else(|| proof.map().ok()?.find(Label::Integer(1)))?.unsigned().ok()
    };
    index().is_some()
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
    pub(super) async fn verify(
        &self,
        root: &Digest,
        issuer: Option<&str>,
        keys: &KeySet,
        verifier: &impl Verifier,
    ) -> Result<Signer> {
        ensure!(
            self.envelope.payload.is_none_or(|attached| attached == root),
            VerificationFailed,
            "the receipt's proof does not lead to the root that it carries"
        );
        let name = self.key_id.map(|id| match self.format {
            Format::Ccf => KeyName::in_ccf(id),
            _ => KeyName::Label(id),
        });
        let signed = Signed::cose(&self.envelope, self.algorithm, root)?;
        let key = keys.find_signer("the receipt", name, issuer, &signed, verifier).await?;
        Ok(Signer::new(keys, key, issuer, &signed))
    }
}
