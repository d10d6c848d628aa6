//! Merkle proofs of every format in one shape: where the climb starts, and its steps to the root.

pub(super) mod ccf;
pub(super) mod rfc9162;

use super::digest::{Digest, sha256};
use crate::prelude::*;
use crate::{Result, ensure};

const MAX_PATH_LEN: usize = 64;
const MAX_EVIDENCE_LEN: usize = 1024;

/// RFC 9162, section 2.1.1.
const RFC9162_LEAF_PREFIX: &[u8] = &[0];
const RFC9162_NODE_PREFIX: &[u8] = &[1];

/// What a receipt must be for.
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    /// The entry that carries this digest. In an RFC 9162 log, the entry that is this digest.
    Digest(&'a Digest),
    /// An RFC 9162 entry.
    Entry(&'a [u8]),
    /// That the tree with this root has only grown since.
    OlderRoot(&'a Digest),
    /// Whatever entry it is for. The caller compares the result's digest itself.
    Any,
}

/// A proof of inclusion or of consistency.
pub struct Proof<'a> {
    /// What is at the bottom.
    pub start: Start<'a>,
    /// From there up to the root.
    pub steps: Vec<Step>,
}

/// The node from which a proof climbs.
pub enum Start<'a> {
    /// Inclusion in a CCF ledger.
    Leaf(Leaf<'a>),
    /// Consistency of a CCF ledger: the last full subtree of the older tree.
    Anchor(Digest),
    /// Inclusion in an RFC 9162 log. The signature covers neither number.
    Entry {
        /// Counted from 0.
        index: u64,
        /// The number of entries.
        tree_size: u64,
    },
    /// Consistency of an RFC 9162 log. The signature covers neither number.
    Subtree {
        /// As [`Self::Anchor`]. It is left out where it is the whole older tree.
        anchor: Option<Digest>,
        /// The number of entries before.
        older_size: u64,
        /// The number of entries now.
        tree_size: u64,
    },
}

/// A transaction in a CCF ledger.
///
/// Leaves and inner nodes hash alike, so only these exact sizes keep one from being passed off as
/// the other.
pub struct Leaf<'a> {
    /// Of what the transaction wrote.
    pub transaction_hash: Digest,
    evidence: &'a str,
    /// A JSON receipt may leave it to the verifier. Very old entries have none.
    pub claim_digest: Option<Digest>,
}

/// One level of the climb.
#[derive(Clone, Copy)]
pub struct Step {
    /// Where the sibling is.
    pub side: Side,
    /// The other child of the next node.
    pub sibling: Digest,
}

/// A child's place under its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Side {
    Left,
    Right,
}

impl<'a> Proof<'a> {
    pub(super) fn new(start: Start<'a>, steps: Vec<Step>) -> Result<Self> {
        ensure!(
            steps.len() <= MAX_PATH_LEN,
            TooLarge,
            "the path has more than {MAX_PATH_LEN} steps"
        );
        Ok(Self { start, steps })
    }

    /// Whether this proves consistency, not inclusion.
    pub fn is_consistency(&self) -> bool {
        matches!(self.start, Start::Anchor(_) | Start::Subtree { .. })
    }

    /// The leaf, if this proves inclusion in a CCF ledger.
    pub fn leaf(&self) -> Option<&Leaf<'a>> {
        if let Start::Leaf(leaf) = &self.start { Some(leaf) } else { None }
    }

    /// The node at the bottom, and the one that each step gives, up to the root. Empty if the
    /// proof leaves its start to the verifier, and `subject` does not supply it.
    pub fn nodes(&self, subject: Subject<'_>) -> Vec<Digest> {
        let mut nodes = Vec::from_iter(self.bottom(subject));
        for step in &self.steps {
            nodes.extend(nodes.last().map(|node| self.parent(node, step)));
        }
        nodes
    }

    /// The last of the [nodes](Self::nodes).
    pub fn root(&self, subject: Subject<'_>) -> Option<Digest> {
        self.nodes(subject).pop()
    }

    /// For a consistency proof, the root of the older tree, which had only the left siblings.
    pub fn older_root(&self, subject: Subject<'_>) -> Option<Digest> {
        let anchor = self.bottom(subject).filter(|_| self.is_consistency())?;
        let older = self.steps.iter().filter(|step| step.side == Side::Left);
        Some(older.fold(anchor, |node, step| self.parent(&node, step)))
    }

    /// Whether this is the kind of proof that can be for `subject`.
    pub(super) fn suits(&self, subject: Subject<'_>) -> bool {
        match subject {
            Subject::Digest(_) => !self.is_consistency(),
            Subject::Entry(_) => matches!(self.start, Start::Entry { .. }),
            Subject::OlderRoot(_) => self.is_consistency(),
            Subject::Any => self.leaf().is_some(),
        }
    }

    /// Whether the proof leaves a part of its start to the verifier.
    pub(super) fn is_open(&self) -> bool {
        matches!(
            self.start,
            Start::Leaf(Leaf { claim_digest: None, .. })
                | Start::Entry { .. }
                | Start::Subtree { anchor: None, .. }
        )
    }

    fn bottom(&self, subject: Subject<'_>) -> Option<Digest> {
        match (&self.start, subject) {
            (Start::Leaf(leaf), _) => Some(leaf.hash(subject)),
            (Start::Anchor(anchor) | Start::Subtree { anchor: Some(anchor), .. }, _)
            | (Start::Subtree { anchor: None, .. }, Subject::OlderRoot(anchor)) => Some(*anchor),
            (Start::Entry { .. }, Subject::Digest(digest)) => {
                Some(sha256(&[RFC9162_LEAF_PREFIX, digest]))
            }
            (Start::Entry { .. }, Subject::Entry(entry)) => {
                Some(sha256(&[RFC9162_LEAF_PREFIX, entry]))
            }
            _ => None,
        }
    }

    fn parent(&self, node: &Digest, Step { side, sibling }: &Step) -> Digest {
        let prefix = match self.start {
            Start::Leaf(_) | Start::Anchor(_) => &[][..],
            Start::Entry { .. } | Start::Subtree { .. } => RFC9162_NODE_PREFIX,
        };
        match side {
            Side::Left => sha256(&[prefix, sibling, node]),
            Side::Right => sha256(&[prefix, node, sibling]),
        }
    }
}

impl<'a> Leaf<'a> {
    pub(super) fn new(
        transaction_hash: Digest,
        evidence: &'a str,
        claim_digest: Option<Digest>,
    ) -> Result<Self> {
        ensure!(
            (1..=MAX_EVIDENCE_LEN).contains(&evidence.len()),
            Malformed,
            "the evidence is not from 1 to {MAX_EVIDENCE_LEN} bytes long"
        );
        Ok(Self { transaction_hash, evidence, claim_digest })
    }

    /// Text that the ledger reveals once the transaction is committed.
    pub fn evidence(&self) -> &'a str {
        self.evidence
    }

    /// The entry's `view.seqno`. By convention the evidence reads `ce:view.seqno:digest`.
    pub fn transaction_id(&self) -> Option<&'a str> {
        let (id, _) = self.evidence.strip_prefix("ce:")?.split_once(':')?;
        let (view, sequence) = id.split_once('.')?;
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        (is_number(view) && is_number(sequence)).then_some(id)
    }

    /// The digest that goes into the leaf's hash.
    pub(super) fn claim(&self, subject: Subject<'_>) -> Option<Digest> {
        self.claim_digest.or(if let Subject::Digest(digest) = subject {
            Some(*digest)
        } else {
            None
        })
    }

    /// The profile's first draft leaves this outer hash out, and so rejects every real receipt.
    fn hash(&self, subject: Subject<'_>) -> Digest {
        let (evidence, claim) = (sha256(&[self.evidence.as_bytes()]), self.claim(subject));
        sha256(&[&self.transaction_hash, &evidence, claim.as_slice().as_flattened()])
    }
}
