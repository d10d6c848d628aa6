//! Receipts and statements as plain objects, for display.

use wasm_bindgen::prelude::*;

use super::options::{self, OwnedSubject, SUBJECTS, read};
use super::values::{date, hex};
use crate::Result;
use crate::prelude::*;
use crate::receipts::{
    Claims, Header, Kind, Leaf, Proof, Receipt, Side, Start, Statement, Subject,
};
use crate::signature::Hash;
use crate::wasm::input::Input;
use crate::wasm::output::{array, integer, object};

#[wasm_bindgen]
pub fn inspect(file: JsValue, options: JsValue) -> Result<JsValue> {
    let subject = OwnedSubject::read(&Input::options(options, &SUBJECTS)?)?;
    let bytes = options::file(&Input::new(file, "the file"))?;
    let file = read(&bytes, "the file")?;
    if file.kind() == Kind::Statement {
        return statement(&Statement::read(&file)?);
    }
    Ok(receipt(&Receipt::read(&file)?, subject.as_ref().map_or(Subject::Any, OwnedSubject::borrow)))
}

fn statement(statement: &Statement<'_>) -> Result<JsValue> {
    let digest = statement.digest()?;
    let receipts = statement.receipts()?.into_iter().map(|read| match read {
        Ok(read) => receipt(&read, Subject::Digest(&digest)),
        Err(error) => object(&[("kind", "unreadable".into()), ("error", error.into())]),
    });
    let own = [
        ("kind", "statement".into()),
        ("algorithm", statement.algorithm().ok().into()),
        ("contentType", statement.content_type().into()),
        ("payloadLength", statement.payload().map(<[u8]>::len).into()),
        ("payloadHash", statement.payload_hash().ok().flatten().map(Hash::name).into()),
        ("claimDigest", hex(Some(digest))),
        ("receipts", array(receipts)),
    ];
    Ok(signed(&own, statement.claims().unwrap_or_default(), statement.headers()))
}

fn receipt(receipt: &Receipt<'_>, subject: Subject<'_>) -> JsValue {
    let own = [
        ("kind", "receipt".into()),
        ("format", receipt.format.name().into()),
        ("algorithm", receipt.algorithm().into()),
        ("keyId", receipt.key_id().into()),
        ("root", hex(receipt.proofs.iter().find_map(|proof| proof.root(subject)))),
        ("proofs", array(receipt.proofs.iter().map(|one| proof(one, subject)))),
    ];
    signed(&own, receipt.claims, receipt.headers())
}

/// Adds what receipts and statements have in common.
fn signed(own: &[(&str, JsValue)], claims: Claims<'_>, headers: Vec<Header>) -> JsValue {
    let header = |Header { label, value, is_protected }| {
        object(&[
            ("label", label.into()),
            ("value", value.into()),
            ("protected", is_protected.into()),
        ])
    };
    let common = [
        ("issuer", claims.issuer.into()),
        ("subject", claims.subject.into()),
        ("signedAt", date(claims.signed_at)),
        ("notBefore", date(claims.not_before)),
        ("expiresAt", date(claims.expires_at)),
        ("headers", array(headers.into_iter().map(header))),
    ];
    object(&[own, &common].concat())
}

fn proof(proof: &Proof<'_>, subject: Subject<'_>) -> JsValue {
    let nodes = proof.nodes(subject);
    let steps = proof.steps.iter().zip(1..).map(|(step, level)| {
        object(&[
            ("side", if step.side == Side::Left { "left" } else { "right" }.into()),
            ("sibling", hex(Some(step.sibling))),
            ("hash", hex(nodes.get(level).copied())),
        ])
    });
    let (leaf_index, older_size, tree_size) = match proof.start {
        Start::Entry { index, tree_size } => (Some(index), None, Some(tree_size)),
        Start::Subtree { older_size, tree_size, .. } => (None, Some(older_size), Some(tree_size)),
        Start::Leaf(_) | Start::Anchor(_) => (None, None, None),
    };
    object(&[
        ("type", if proof.is_consistency() { "consistency" } else { "inclusion" }.into()),
        ("leaf", proof.leaf().map(leaf).into()),
        ("leafIndex", leaf_index.map(integer).into()),
        ("olderSize", older_size.map(integer).into()),
        ("treeSize", tree_size.map(integer).into()),
        ("start", hex(nodes.first().copied())),
        ("steps", array(steps)),
        ("root", hex(nodes.last().copied())),
        ("olderRoot", hex(proof.older_root(subject))),
    ])
}

fn leaf(leaf: &Leaf<'_>) -> JsValue {
    object(&[
        ("transactionHash", hex(Some(leaf.transaction_hash))),
        ("evidence", leaf.evidence().into()),
        ("claimDigest", hex(leaf.claim_digest)),
        ("transactionId", leaf.transaction_id().into()),
    ])
}
