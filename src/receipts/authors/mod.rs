//! Resolves a did:x509 identifier (microsoft/did-x509, method version 0) against a chain of
//! certificates. The last is the anchor. No trust store, date or revocation is involved.

mod certificate;
mod identifier;
mod name_constraints;
mod names;
mod oid;
mod path;
mod policies;
mod predicate;
mod scheme;

use self::certificate::Certificate;
use self::identifier::Identifier;
use crate::prelude::*;
use crate::signature::Verifier;
use crate::{Result, ensure};

/// Succeeds only if the first of `chain`, which is in DER, may sign as `identifier`.
pub async fn resolve(identifier: &str, chain: &[&[u8]], verifier: &impl Verifier) -> Result<()> {
    let identifier = Identifier::parse(identifier)?;
    ensure!(chain.len() >= 2, VerificationFailed, "the chain has fewer than two certificates");
    let chain = chain.iter().zip(1..).map(|(der, place)| Certificate::read(der, place));
    let chain = chain.collect::<Result<Vec<_>>>()?;

    // Every certificate is on the path, so a famous root cannot just be appended.
    path::validate(&chain, verifier).await?;
    ensure!(
        chain[1..].iter().any(|authority| identifier.pins(authority.der)),
        VerificationFailed,
        "no authority in the chain has the identifier's fingerprint"
    );
    let leaf = &chain[0];
    leaf.blame(identifier.predicates.iter().try_for_each(|predicate| predicate.require(leaf)))?;
    ensure!(
        !names::repeats_attribute(&leaf.subject),
        Unsupported,
        "the subject of the chain's first certificate repeats an attribute"
    );
    ensure!(
        leaf.key_usage.is_none_or(|usage| usage.digital_signature()),
        VerificationFailed,
        "the key usage of the chain's first certificate lacks digitalSignature"
    );
    Ok(())
}
