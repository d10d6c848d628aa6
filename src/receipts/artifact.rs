//! Ties a file to a statement: as its payload, or by the digest in that.

use crate::prelude::*;
use crate::signature::Hash;
use crate::{Result, ensure};

/// The most that is held in memory to stand in for a detached payload.
const MAX_DETACHED_LEN: usize = 1 << 28;

/// A file that is read in pieces, so that its size does not matter.
pub trait Artifact {
    /// The next piece, or `None` at the end.
    fn next_chunk(&self) -> impl Future<Output = Result<Option<Vec<u8>>>>;
}

pub(super) async fn require_match(
    artifact: &impl Artifact,
    hash: Option<Hash>,
    payload: &[u8],
) -> Result<()> {
    let (matches, what) = match hash {
        Some(hash) => (digest(artifact, hash).await? == payload, "the digest in"),
        None => (equals(artifact, payload).await?, "the payload of"),
    };
    ensure!(matches, ClaimMismatch, "the artifact does not match {what} the statement");
    Ok(())
}

/// The payload of a statement about this artifact.
pub(super) async fn to_payload(artifact: &impl Artifact, hash: Option<Hash>) -> Result<Vec<u8>> {
    if let Some(hash) = hash {
        return digest(artifact, hash).await;
    }
    let mut payload = Vec::new();
    while let Some(chunk) = artifact.next_chunk().await? {
        let length = payload.len() + chunk.len();
        ensure!(
            length <= MAX_DETACHED_LEN,
            TooLarge,
            "the artifact is over {MAX_DETACHED_LEN} bytes"
        );
        payload.extend_from_slice(&chunk);
    }
    Ok(payload)
}

async fn digest(artifact: &impl Artifact, hash: Hash) -> Result<Vec<u8>> {
    let mut hasher = hash.start();
    while let Some(chunk) = artifact.next_chunk().await? {
        hasher.update(&chunk);
    }
    Ok(hasher.finalize())
}

async fn equals(artifact: &impl Artifact, mut expected: &[u8]) -> Result<bool> {
    while let Some(chunk) = artifact.next_chunk().await? {
        let Some(rest) = expected.strip_prefix(chunk.as_slice()) else { return Ok(false) };
        expected = rest;
    }
    Ok(expected.is_empty())
}
