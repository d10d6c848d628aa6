//! Merkle trees by the recursive definitions of RFC 9162, section 2.1. CCF's has no prefixes.

use serde::Deserialize;
use sha2::{Digest, Sha256};

pub type Hash = [u8; 32];
/// The siblings from a node up to the root, each with whether it is the left one.
pub type Path = Vec<(bool, Hash)>;

#[derive(Clone, Copy, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Tree {
    #[default]
    Ccf,
    Rfc9162,
}

pub fn hash(parts: &[&[u8]]) -> Hash {
    Sha256::digest(parts.concat()).into()
}

impl Tree {
    pub fn root(self, leaves: &[Hash]) -> Hash {
        match leaves {
            [] => hash(&[]),
            [leaf] => *leaf,
            _ => {
                let (left, right) = split(leaves);
                let prefix: &[u8] = if self == Self::Ccf { &[] } else { &[1] };
                hash(&[prefix, &self.root(left), &self.root(right)])
            }
        }
    }

    pub fn inclusion(self, leaves: &[Hash], index: usize) -> Path {
        if leaves.len() < 2 {
            return Vec::new();
        }
        let (left, right) = split(leaves);
        let (mut steps, step) = match index.checked_sub(left.len()) {
            Some(index) => (self.inclusion(right, index), (true, self.root(left))),
            None => (self.inclusion(left, index), (false, self.root(right))),
        };
        steps.push(step);
        steps
    }

    /// The last full subtree of the first `older_size` leaves, and its path.
    pub fn consistency(self, leaves: &[Hash], older_size: usize) -> (Hash, Path) {
        if older_size == leaves.len() {
            return (self.root(leaves), Vec::new());
        }
        let (left, right) = split(leaves);
        let ((anchor, mut steps), step) = if older_size > left.len() {
            (self.consistency(right, older_size - left.len()), (true, self.root(left)))
        } else {
            (self.consistency(left, older_size), (false, self.root(right)))
        };
        steps.push(step);
        (anchor, steps)
    }
}

/// The left subtree is the largest full one.
fn split(leaves: &[Hash]) -> (&[Hash], &[Hash]) {
    leaves.split_at(leaves.len().next_power_of_two() / 2)
}
