//! Writes certificates (RFC 5280), all long expired. As in CCF, every service has the same name.

use der::asn1::{AnyRef, ObjectIdentifier};
use der::{Encode, Tag, TagNumber};
use veilkit::{Result, text};

use super::signer::Signer;
use crate::common::internal;

const COMMON_NAME: &str = "2.5.4.3";
const BASIC_CONSTRAINTS: &str = "2.5.29.19";
const VERSION_3: u8 = 2;
const PEM_LINE_BYTES: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Service,
    Node,
    AuthorsRoot,
    Author,
}

impl Role {
    pub fn common_name(self) -> &'static str {
        match self {
            Self::Service => "CCF Service",
            Self::Node => "CCF Node",
            Self::AuthorsRoot => "sandbox-root",
            Self::Author => "sandbox-author",
        }
    }

    fn issuer(self) -> Self {
        match self {
            Self::Service | Self::Node => Self::Service,
            Self::AuthorsRoot | Self::Author => Self::AuthorsRoot,
        }
    }
}

/// The PEM in which `issuer` vouches for `subject`.
pub fn issue(subject: &Signer, role: Role, issuer: &Signer) -> Result<String> {
    let der = issue_der(subject, role, issuer)?;
    let lines: Vec<_> = der.chunks(PEM_LINE_BYTES).map(text::to_base64).collect();
    Ok(format!("-----BEGIN CERTIFICATE-----\n{}\n-----END CERTIFICATE-----\n", lines.join("\n")))
}

pub fn issue_der(subject: &Signer, role: Role, issuer: &Signer) -> Result<Vec<u8>> {
    let algorithm = sequence(&[oid(issuer.names().x509)?])?;
    let is_authority =
        if role == role.issuer() { value(Tag::Boolean, &[0xff])? } else { Vec::new() };
    let constraints = sequence(&[
        oid(BASIC_CONSTRAINTS)?,
        value(Tag::OctetString, &sequence(&[is_authority])?)?,
    ])?;
    let to_be_signed = sequence(&[
        explicit(0, &value(Tag::Integer, &[VERSION_3])?)?,
        value(Tag::Integer, &[1])?,
        algorithm.clone(),
        name(role.issuer())?,
        sequence(&[
            value(Tag::UtcTime, b"200101000000Z")?,
            value(Tag::UtcTime, b"200102000000Z")?,
        ])?,
        name(role)?,
        subject.public_key()?,
        explicit(3, &sequence(&[constraints])?)?,
    ])?;
    let signature = value(Tag::BitString, &[vec![0], issuer.sign(&to_be_signed)?.der].concat())?;
    sequence(&[to_be_signed, algorithm, signature])
}

fn name(role: Role) -> Result<Vec<u8>> {
    let text = role.common_name();
    let attribute = sequence(&[oid(COMMON_NAME)?, value(Tag::Utf8String, text.as_bytes())?])?;
    sequence(&[value(Tag::Set, &attribute)?])
}

fn oid(dotted: &str) -> Result<Vec<u8>> {
    ObjectIdentifier::new(dotted).map_err(internal)?.to_der().map_err(internal)
}

fn explicit(number: u32, content: &[u8]) -> Result<Vec<u8>> {
    value(Tag::ContextSpecific { constructed: true, number: TagNumber(number) }, content)
}

fn sequence(items: &[Vec<u8>]) -> Result<Vec<u8>> {
    value(Tag::Sequence, &items.concat())
}

fn value(tag: Tag, content: &[u8]) -> Result<Vec<u8>> {
    AnyRef::new(tag, content).and_then(|any| any.to_der()).map_err(internal)
}
