//! CCF's proofs in CBOR (draft-ietf-scitt-receipts-ccf-profile-06).

use super::{Leaf, Proof, Side, Start, Step};
use crate::prelude::*;
use crate::receipts::cbor::{Field, Item};
use crate::receipts::each::each;
use crate::{Result, ensure};

const LEAF: Field = Field(1, "the leaf");
const ANCHOR: Field = Field(1, "the anchor");
const PATH: Field = Field(2, "the path");

/// `{1: [transaction hash, evidence, data hash], 2: path}`
pub(in crate::receipts) fn inclusion(proof: Item<'_>) -> Result<Proof<'_>> {
    let (leaf, steps) = read(proof, LEAF)?;
    let [transaction_hash, evidence, data_hash] =
        leaf.tuple(["the transaction hash", "the evidence", "the data hash"])?;
    let leaf = Leaf::new(transaction_hash.digest()?, evidence.text()?, Some(data_hash.digest()?))?;
    Proof::new(Start::Leaf(leaf), steps)
}

/// `{1: anchor, 2: path}`
pub(in crate::receipts) fn consistency(proof: Item<'_>) -> Result<Proof<'_>> {
    let (anchor, steps) = read(proof, ANCHOR)?;
    ensure!(
        steps.first().is_some_and(|step| step.side == Side::Right),
        Malformed,
        "the consistency proof does not begin with a right sibling"
    );
    Proof::new(Start::Anchor(anchor.digest()?), steps)
}

/// A path is `[[is left, sibling], …]`.
fn read(proof: Item<'_>, start: Field) -> Result<(Item<'_>, Vec<Step>)> {
    let proof = proof.map()?;
    let (start, path) = (proof.require(start)?, proof.require(PATH)?.array()?);
    ensure!(proof.labels().len() == 2, Malformed, "the proof has an unknown label");
    let step = |step: Item<'_>| {
        let [is_left, sibling] = step.named("a step").tuple(["a step's side", "a sibling"])?;
        let side = if is_left.boolean()? { Side::Left } else { Side::Right };
        Ok(Step { side, sibling: sibling.digest()? })
    };
    Ok((start, each(path, step)?))
}
