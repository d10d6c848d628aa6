//! Public keys and certificates in DER, bare or in PEM.

use super::public::{PublicKey, damaged};
use super::trusted::{TrustedKey, Usage};
use crate::error::Quoted;
use crate::prelude::*;
use crate::receipts::der::{Der, Tag};
use crate::receipts::file::{Block, private_key};
use crate::receipts::x509::Certificate;
use crate::{Result, ensure};

pub(super) fn read_block(Block { label, der }: &Block) -> Result<TrustedKey> {
    ensure!(
        label.ends_with("PUBLIC KEY") || label == "CERTIFICATE",
        Unsupported,
        "the PEM block {} is not a PUBLIC KEY or a CERTIFICATE",
        Quoted(label)
    );
    read(Der::parse(der).ok_or_else(damaged)?)
}

/// Tells the forms apart by their fields.
pub(super) fn read(der: Der<'_>) -> Result<TrustedKey> {
    let tags: Vec<_> = der.sequence().ok_or_else(damaged)?.into_iter().map(Der::tag).collect();
    let key = match tags[..] {
        [Tag::Sequence, Tag::BitString] => PublicKey::from_info(der)?,
        [Tag::Integer, Tag::Integer] => PublicKey::from_pkcs1(der)?,
        // These begin with a version, or are encrypted.
        [Tag::Integer, ..] | [Tag::Sequence, Tag::OctetString] => return Err(private_key()),
        _ => PublicKey::from_info(Certificate::parse(der).ok_or_else(damaged)?.public_key_info)?,
    };
    Ok(TrustedKey::new(key, None, Usage::Anything))
}
