//! CCF's Merkle tree: the left subtree is the largest full one, and no hash has a prefix.

use sha2::{Digest, Sha256};

pub type Hash = [u8; 32];

pub fn hash(parts: &[&[u8]]) -> Hash {
    Sha256::digest(parts.concat()).into()
}

pub fn root(leaves: &[Hash]) -> Hash {
    match leaves {
        [] => hash(&[]),
        [leaf] => *leaf,
        _ => {
            let (left, right) = split(leaves);
            hash(&[&root(left), &root(right)])
        }
    }
}

/// The siblings from the leaf at `index` up to the root, each with whether it is the left one.
pub fn path(leaves: &[Hash], index: usize) -> Vec<(bool, Hash)> {
    if leaves.len() < 2 {
        return Vec::new();
    }
    let (left, right) = split(leaves);
    let (mut steps, step) = match index.checked_sub(left.len()) {
        Some(index) => (path(right, index), (true, root(left))),
        None => (path(left, index), (false, root(right))),
    };
    steps.push(step);
    steps
}

fn split(leaves: &[Hash]) -> (&[Hash], &[Hash]) {
    leaves.split_at(leaves.len().next_power_of_two() / 2)
}
