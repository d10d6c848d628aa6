//! `did:x509:0:HASH:FINGERPRINT::PREDICATE[::PREDICATE…]`

use super::predicate::Predicate;
use crate::error::Quoted;
use crate::prelude::*;
use crate::signature::Hash;
use crate::{Result, bail, ensure, error, text};

pub(super) struct Identifier<'a> {
    hash: Hash,
    /// In base64url without padding.
    fingerprint: &'a str,
    /// At least one.
    pub(super) predicates: Vec<Predicate<'a>>,
}

impl<'a> Identifier<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        Self::parse_parts(text)
            .map_err(|error| error.within(&format_args!("the author {}", Quoted(text))))
    }

    pub(super) fn pins(&self, certificate: &[u8]) -> bool {
        text::to_base64url(&self.hash.of(certificate)) == self.fingerprint
    }

    fn parse_parts(text: &'a str) -> Result<Self> {
        if let Some(stray) = text.chars().find(|c| !is_allowed(*c)) {
            let stray = stray.to_string();
            bail!(InvalidArgument, "it has {}, which must be percent-encoded", Quoted(&stray));
        }
        let mut parts = text.split("::");
        let head: Vec<_> = parts.next().unwrap_or_default().split(':').collect();
        let ["did", "x509", version, hash, fingerprint] = head[..] else {
            bail!(InvalidArgument, "it does not begin with did:x509:0:HASH:FINGERPRINT::")
        };
        ensure!(version == "0", Unsupported, "the version {} is not 0", Quoted(version));
        let known = [("sha256", Hash::Sha256), ("sha384", Hash::Sha384), ("sha512", Hash::Sha512)];
        let (_, hash) = known.into_iter().find(|(name, _)| *name == hash).ok_or_else(|| {
            error!(Unsupported, "the hash {} is not sha256, sha384 or sha512", Quoted(hash))
        })?;
        let predicates = parts.map(Predicate::parse).collect::<Result<Vec<_>>>()?;
        ensure!(!predicates.is_empty(), InvalidArgument, "it has no predicate");
        Ok(Self { hash, fingerprint, predicates })
    }
}

/// This also keeps out a DID URL's path and query, which the method forbids.
fn is_allowed(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '.' | '_' | '%' | ':')
}
