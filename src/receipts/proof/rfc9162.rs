//! The proofs of RFC 9162, section 2.1, in CBOR (RFC 9942, section 5).

use super::{Proof, Side, Start, Step};
use crate::prelude::*;
use crate::receipts::cbor::Item;
use crate::receipts::digest::Digest;
use crate::receipts::each::each;
use crate::{Result, ensure, error};

const WRONG_LENGTH: &str = "the path's length does not suit the tree's size";

/// `[tree size, leaf index, [sibling, …]]`
pub(in crate::receipts) fn inclusion(proof: Item<'_>) -> Result<Proof<'_>> {
    let [tree_size, index, path] =
        proof.tuple(["the tree's size", "the leaf's index", "the path"])?;
    let (tree_size, index) = (tree_size.unsigned()?, index.unsigned()?);
    ensure!(index < tree_size, Malformed, "the leaf's index is outside the tree");
    Proof::new(Start::Entry { index, tree_size }, steps(index, tree_size - 1, &hashes(path)?)?)
}

/// `[older size, tree size, [anchor unless it is the older root, sibling, …]]`
pub(in crate::receipts) fn consistency(proof: Item<'_>) -> Result<Proof<'_>> {
    let [older_size, tree_size, path] =
        proof.tuple(["the older size", "the tree's size", "the path"])?;
    let (older_size, tree_size, path) =
        (older_size.unsigned()?, tree_size.unsigned()?, hashes(path)?);
    ensure!(
        (1..tree_size).contains(&older_size),
        Malformed,
        "the older tree is empty, or not smaller than the newer"
    );
    let (anchor, siblings) = if older_size.is_power_of_two() {
        (None, &path[..])
    } else {
        let (anchor, rest) =
            path.split_first().ok_or_else(|| error!(Malformed, "{WRONG_LENGTH}"))?;
        (Some(*anchor), rest)
    };
    let level = older_size.trailing_zeros();
    let steps = steps((older_size - 1) >> level, (tree_size - 1) >> level, siblings)?;
    Proof::new(Start::Subtree { anchor, older_size, tree_size }, steps)
}

fn hashes(path: Item<'_>) -> Result<Vec<Digest>> {
    each(path.array()?, |hash| hash.named("a sibling").digest())
}

/// Gives each sibling its side, for the node at `index` on a level whose last node is at `last`.
fn steps(mut index: u64, mut last: u64, siblings: &[Digest]) -> Result<Vec<Step>> {
    let mut sides = Vec::new();
    while last > 0 {
        // A last node without a sibling moves up as it is.
        if index % 2 == 1 {
            sides.push(Side::Left);
        } else if index < last {
            sides.push(Side::Right);
        }
        (index, last) = (index / 2, last / 2);
    }
    ensure!(sides.len() == siblings.len(), Malformed, "{WRONG_LENGTH}");
    Ok(sides.into_iter().zip(siblings).map(|(side, &sibling)| Step { side, sibling }).collect())
}
