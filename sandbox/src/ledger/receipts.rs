//! Writes a ledger's receipts, in COSE and in JSON.

use serde_json::{Value, json};
use veilkit::{Result, ensure, text};

use super::certificate::{self, Role};
use super::cose::{Cbor, Sign1, Written, cbor};
use super::merkle::{Hash, Path, Tree};
use super::proofs::Proofs;
use super::{Entry, Era, Ledger};

impl Ledger {
    /// Under the tree as it stands.
    pub fn receipt(&mut self, proofs: &Proofs, now: u64) -> Result<Vec<u8>> {
        let inclusion: Result<Vec<_>> = proofs.entries.iter().map(|&n| self.inclusion(n)).collect();
        let consistency: Result<Vec<_>> =
            proofs.older_sizes.iter().map(|&n| self.consistency(n)).collect();
        let mut lists = vec![(-1, inclusion?), (-2, consistency?)];
        lists.retain(|(_, list)| !list.is_empty());
        let unprotected = cbor(|c| {
            lists.iter().try_fold(
                c.map(1)?.u16(396)?.map(lists.len() as u64)?,
                |c, (label, list)| {
                    list.iter().try_fold(c.i8(*label)?.array(list.len() as u64)?, |c, proof| {
                        c.bytes(proof)
                    })
                },
            )
        })?;
        let signed = self.signed_root.take().map_or_else(|| self.sign_root(now), Ok)?;
        self.signed_root.insert(signed).encode(&unprotected, None)
    }

    /// Signed by the node of the entry's own era, whose service each later one endorses.
    pub fn json_receipt(&self, number: usize) -> Result<Value> {
        ensure!(self.setup.tree == Tree::Ccf, InvalidArgument, "only CCF has JSON receipts");
        let Entry { transaction_hash, evidence, claim_digest, era } = self.entry(number)?;
        let leaves = &self.leaves[..self.entries.partition_point(|entry| entry.era <= *era)];
        let eras: Vec<_> = self.eras().skip(*era).collect();
        let endorse =
            |pair: &[&Era]| certificate::issue(&pair[0].service, Role::Service, &pair[1].service);
        let step = |(is_left, sibling): (bool, Hash)| json!({ if is_left { "left" } else { "right" }: text::to_hex(&sibling) });
        Ok(json!({
            "cert": certificate::issue(&eras[0].node, Role::Node, &eras[0].service)?,
            "leaf_components": {
                "write_set_digest": text::to_hex(transaction_hash),
                "commit_evidence": evidence,
                "claims_digest": text::to_hex(claim_digest),
            },
            "node_id": eras[0].node.id()?,
            "proof": Tree::Ccf.inclusion(leaves, number - 1).into_iter().map(step).collect::<Vec<_>>(),
            "service_endorsements": eras.windows(2).map(endorse).collect::<Result<Vec<_>>>()?,
            "signature": text::to_base64(&eras[0].node.sign_digest(&Tree::Ccf.root(leaves))?.der),
        }))
    }

    fn sign_root(&self, now: u64) -> Result<Sign1> {
        let (key, structure) =
            (&self.era.service, if self.setup.tree == Tree::Ccf { 2 } else { 1 });
        let key_id = key.id()?;
        let protected = cbor(|c| {
            c.map(4)?.u8(1)?.i8(key.names().cose)?.u8(4)?.bytes(key_id.as_bytes())?;
            c.u16(395)?
                .u8(structure)?
                .u8(15)?
                .map(2)?
                .u8(1)?
                .str(&self.setup.issuer)?
                .u8(6)?
                .u64(now)
        })?;
        Sign1::sign(key, protected, &self.root())
    }

    fn inclusion(&self, number: usize) -> Result<Vec<u8>> {
        let Entry { transaction_hash, evidence, claim_digest, .. } = self.entry(number)?;
        let path = self.setup.tree.inclusion(&self.leaves, number - 1);
        cbor(|c| match self.setup.tree {
            Tree::Ccf => {
                c.map(2)?
                    .u8(1)?
                    .array(3)?
                    .bytes(transaction_hash)?
                    .str(evidence)?
                    .bytes(claim_digest)?;
                write_steps(c.u8(2)?, &path)
            }
            Tree::Rfc9162 => write_hashes(
                c.array(3)?.u64(self.size() as u64)?.u64(number as u64 - 1)?,
                None,
                &path,
            ),
        })
    }

    fn consistency(&self, older_size: usize) -> Result<Vec<u8>> {
        let size = self.size();
        ensure!((1..size).contains(&older_size), InvalidArgument, "{older_size} is no older size");
        let (anchor, path) = self.setup.tree.consistency(&self.leaves, older_size);
        cbor(|c| match self.setup.tree {
            Tree::Ccf => write_steps(c.map(2)?.u8(1)?.bytes(&anchor)?.u8(2)?, &path),
            Tree::Rfc9162 => {
                let anchor = (!older_size.is_power_of_two()).then_some(anchor);
                write_hashes(c.array(3)?.u64(older_size as u64)?.u64(size as u64)?, anchor, &path)
            }
        })
    }

    fn entry(&self, number: usize) -> Result<&Entry> {
        ensure!((1..=self.size()).contains(&number), InvalidArgument, "there is no entry {number}");
        Ok(&self.entries[number - 1])
    }
}

fn write_steps<'c>(c: &'c mut Cbor, path: &Path) -> Written<'c> {
    let c = c.array(path.len() as u64)?;
    path.iter().try_fold(c, |c, (is_left, sibling)| c.array(2)?.bool(*is_left)?.bytes(sibling))
}

fn write_hashes<'c>(c: &'c mut Cbor, first: Option<Hash>, path: &Path) -> Written<'c> {
    let hashes: Vec<_> =
        first.into_iter().chain(path.iter().map(|(_, sibling)| *sibling)).collect();
    hashes.iter().try_fold(c.array(hashes.len() as u64)?, |c, hash| c.bytes(hash))
}
