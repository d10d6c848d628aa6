//! The few parts of a certificate (RFC 5280, section 4.1) that matter for a ledger's keys.
//!
//! Dates do not: receipts are meant to outlive a ledger's certificates. Nor do names, which
//! unrelated ledgers share.

use super::der::{Der, ObjectIdentifier, Tag};
use crate::prelude::*;
use crate::signature::Hash;
use crate::{Result, error};

const BASIC_CONSTRAINTS: ObjectIdentifier = ObjectIdentifier::new_unwrap("2.5.29.19");
const ECDSA_WITH: [(ObjectIdentifier, Hash); 3] = [
    (ObjectIdentifier::new_unwrap("1.2.840.10045.4.3.2"), Hash::Sha256),
    (ObjectIdentifier::new_unwrap("1.2.840.10045.4.3.3"), Hash::Sha384),
    (ObjectIdentifier::new_unwrap("1.2.840.10045.4.3.4"), Hash::Sha512),
];

pub(super) struct Certificate<'a> {
    pub(super) to_be_signed: &'a [u8],
    pub(super) signature: &'a [u8],
    pub(super) public_key_info: Der<'a>,
    pub(super) algorithm: Der<'a>,
    extensions: Vec<Der<'a>>,
}

impl<'a> Certificate<'a> {
    pub(super) fn parse(der: Der<'a>) -> Option<Self> {
        let [to_be_signed, algorithm, signature] = der.tuple()?;
        let fields = to_be_signed.sequence()?;
        let has_version = fields.first()?.explicit(0).is_some();
        let [_serial, signed_algorithm, _issuer, _validity, _subject, public_key_info, rest @ ..] =
            &fields[usize::from(has_version)..]
        else {
            return None;
        };
        let extensions = rest.iter().find_map(|field| field.explicit(3)?.sequence());
        (signed_algorithm.encoded == algorithm.encoded).then_some(Self {
            to_be_signed: to_be_signed.encoded,
            signature: signature.bits()?,
            public_key_info: *public_key_info,
            algorithm,
            extensions: extensions.unwrap_or_default(),
        })
    }

    /// The hash of the certificate's ECDSA signature.
    pub(super) fn hash(&self) -> Result<Hash> {
        let named = self.algorithm.sequence().and_then(|fields| fields.first().copied());
        let known = ECDSA_WITH.iter().find(|(oid, _)| named.is_some_and(|named| named.is(oid)));
        known.map(|(_, hash)| *hash).ok_or_else(|| {
            error!(Unsupported, "a certificate of the receipt is not signed with ECDSA and SHA-2")
        })
    }

    /// Whether its key may sign other certificates (section 4.2.1.9).
    pub(super) fn is_authority(&self) -> bool {
        let flag = |extension: &Der<'a>| {
            let fields = extension.sequence()?;
            let value = fields.last().filter(|_| fields[0].is(&BASIC_CONSTRAINTS))?;
            let constraints = Der::parse(value.content(Tag::OctetString)?)?.sequence()?;
            constraints.first()?.content(Tag::Boolean)
        };
        self.extensions.iter().find_map(flag) == Some(&[0xff])
    }
}
