//! The certificates in a statement's protected header (RFC 9360).

use super::cbor::Item;
use super::cose::{CHAIN, Sign1, THUMBPRINT};
use super::der::Der;
use super::each::each;
use super::keys::PublicKey;
use super::payload::hash_numbered;
use super::x509::Certificate;
use crate::prelude::*;
use crate::{Result, ensure, error};

const MAX_CERTIFICATES: usize = 10;
const MAX_CERTIFICATE_LEN: usize = 1 << 14;

/// Validates a chain. It is apart, because few pages need the code.
pub trait Resolver {
    /// Succeeds only if the chain's leaf may sign as `identifier`, a did:x509.
    fn resolve(&self, identifier: &str, chain: &[&[u8]]) -> impl Future<Output = Result<()>>;
}

/// Certificates in DER, from the signer's up. Nothing says yet that one signed another.
pub(super) struct Chain<'a> {
    pub(super) certificates: Vec<&'a [u8]>,
    leaf: Certificate<'a>,
}

impl<'a> Chain<'a> {
    pub(super) fn of(statement: &Sign1<'a>) -> Result<Self> {
        let header = statement.protected.require(CHAIN)?;
        let items = if header.bytes().is_ok() { vec![header] } else { header.array()? };
        let certificates = each(items, Item::bytes)?;
        ensure!(
            certificates.len() <= MAX_CERTIFICATES
                && certificates.iter().all(|der| der.len() <= MAX_CERTIFICATE_LEN),
            TooLarge,
            "the chain has over {MAX_CERTIFICATES} certificates, or one of over \
             {MAX_CERTIFICATE_LEN} bytes"
        );
        let parse = |der: &&'a [u8]| Certificate::parse(Der::parse(der)?);
        let is_sound = certificates.iter().all(|der| parse(der).is_some());
        let leaf = certificates.first().filter(|_| is_sound).and_then(parse);
        let leaf =
            leaf.ok_or_else(|| error!(Malformed, "the certificate chain is empty or damaged"))?;

        // A thumbprint by a hash that we lack is only a hint, unless it is critical.
        if let Some(thumbprint) = statement.protected.get(THUMBPRINT) {
            let [algorithm, digest] = thumbprint.tuple([THUMBPRINT.1; 2])?;
            match hash_numbered(algorithm) {
                Ok(hash) => ensure!(
                    *hash.of(certificates[0]) == *digest.bytes()?,
                    VerificationFailed,
                    "the thumbprint (label 34) is not that of the chain's first certificate"
                ),
                Err(error) if statement.is_critical(THUMBPRINT) => return Err(error),
                Err(_) => {}
            }
        }
        Ok(Self { certificates, leaf })
    }

    /// The chain, if the author insists that it be heeded.
    pub(super) fn if_critical(statement: &Sign1<'a>) -> Result<Option<Self>> {
        let has_chain = statement.protected.get(CHAIN).is_some();
        let is_critical = [CHAIN, THUMBPRINT].into_iter().any(|field| statement.is_critical(field));
        if is_critical && !has_chain {
            statement.protected.require(THUMBPRINT)?.tuple([THUMBPRINT.1; 2])?[1].bytes()?;
        }
        (is_critical && has_chain).then(|| Self::of(statement)).transpose()
    }

    pub(super) fn leaf_key(&self) -> Result<PublicKey> {
        PublicKey::from_info(self.leaf.public_key_info)
    }
}
