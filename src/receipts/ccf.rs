//! Inclusion proofs in a CCF ledger's Merkle tree.
//!
//! Leaves and inner nodes hash alike, so only the exact sizes checked here keep one from being
//! passed off as the other.

use sha2::{Digest as _, Sha256};

use super::Digest;
use super::cbor::{Field, Item, Map};
use crate::{Result, ensure, error};

const INCLUSION: Field = Field(-1, "the list of inclusion proofs");
const CONSISTENCY: Field = Field(-2, "the list of consistency proofs");
const LEAF: Field = Field(1, "the leaf");
const PATH: Field = Field(2, "the path");

const MAX_EVIDENCE_LEN: usize = 1024;
const MAX_PATH_LEN: usize = 64;

/// What a proof shows, if someone vouches for its root.
pub(super) struct Inclusion<'a> {
    pub(super) root: Digest,
    pub(super) data_hash: Digest,
    evidence: &'a str,
}

impl<'a> Inclusion<'a> {
    /// Follows every proof of a receipt. All must lead from one data hash to one root.
    pub(super) fn from_proofs(proofs: &Map<'a>) -> Result<Self> {
        ensure!(
            proofs.get(CONSISTENCY).is_none(),
            Unsupported,
            "consistency proofs are not supported"
        );
        let list = proofs.require(INCLUSION)?.array()?;
        ensure!(proofs.labels().len() == 1, Malformed, "the map of proofs has an unknown label");

        let mut inclusions = list.into_iter().map(Self::from_proof);
        let first =
            inclusions.next().ok_or_else(|| error!(Malformed, "the receipt has no proof"))??;
        for other in inclusions {
            let other = other?;
            ensure!(
                (other.root, other.data_hash) == (first.root, first.data_hash),
                VerificationFailed,
                "the receipt's proofs disagree with each other"
            );
        }
        Ok(first)
    }

    /// The entry's `view.seqno`. By convention the evidence reads `ce:view.seqno:digest`.
    pub(super) fn transaction_id(&self) -> Option<&'a str> {
        let (id, _) = self.evidence.strip_prefix("ce:")?.split_once(':')?;
        let (view, sequence) = id.split_once('.')?;
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        (is_number(view) && is_number(sequence)).then_some(id)
    }

    /// A byte string of `{1: [transaction hash, evidence, data hash], 2: [[left, sibling], …]}`.
    fn from_proof(proof: Item<'a>) -> Result<Self> {
        let proof = Item::parse(proof.named("the proof").bytes()?, "the proof")?.map()?;
        let (leaf, path) = (proof.require(LEAF)?, proof.require(PATH)?.array()?);
        ensure!(proof.labels().len() == 2, Malformed, "the proof has an unknown label");
        ensure!(
            path.len() <= MAX_PATH_LEN,
            TooLarge,
            "the path has more than {MAX_PATH_LEN} steps"
        );

        let [transaction_hash, evidence, data_hash] =
            leaf.tuple(["the transaction hash", "the evidence", "the data hash"])?;
        let (evidence, data_hash) = (evidence.text()?, data_hash.digest()?);
        ensure!(
            (1..=MAX_EVIDENCE_LEN).contains(&evidence.len()),
            Malformed,
            "the evidence is not from 1 to {MAX_EVIDENCE_LEN} bytes long"
        );

        // The profile's first draft leaves this outer hash out, and so rejects every real receipt.
        let mut node =
            hash(&[&transaction_hash.digest()?, &hash(&[evidence.as_bytes()]), &data_hash]);
        for step in path {
            let [is_left, sibling] = step.named("a step").tuple(["a step's side", "a sibling"])?;
            let sibling = sibling.digest()?;
            node = hash(&if is_left.boolean()? {
                [&sibling[..], &node]
            } else {
                [&node[..], &sibling]
            });
        }
        Ok(Self { root: node, data_hash, evidence })
    }
}

fn hash(parts: &[&[u8]]) -> Digest {
    parts.iter().fold(Sha256::new(), Sha256::chain_update).finalize().into()
}
