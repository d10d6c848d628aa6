//! Writes certificates (RFC 5280) as CCF does: one name for every service, and long expired.

use der::asn1::{AnyRef, ObjectIdentifier};
use der::{Encode, Tag, TagNumber};
use veilkit::{Result, text};

use super::signer::Signer;
use crate::internal;

const COMMON_NAME: &str = "2.5.4.3";
const BASIC_CONSTRAINTS: &str = "2.5.29.19";
const VERSION_3: u8 = 2;
const PEM_LINE_BYTES: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Service,
    Node,
}

/// The PEM in which `service` vouches for `subject`.
pub fn issue(subject: &Signer, role: Role, service: &Signer) -> Result<String> {
    let algorithm = sequence(&[oid(service.names().x509)?])?;
    let is_authority =
        if role == Role::Service { value(Tag::Boolean, &[0xff])? } else { Vec::new() };
    let constraints = sequence(&[
        oid(BASIC_CONSTRAINTS)?,
        value(Tag::OctetString, &sequence(&[is_authority])?)?,
    ])?;
    let to_be_signed = sequence(&[
        explicit(0, &value(Tag::Integer, &[VERSION_3])?)?,
        value(Tag::Integer, &[1])?,
        algorithm.clone(),
        name(Role::Service)?,
        sequence(&[
            value(Tag::UtcTime, b"200101000000Z")?,
            value(Tag::UtcTime, b"200102000000Z")?,
        ])?,
        name(role)?,
        subject.public_key()?,
        explicit(3, &sequence(&[constraints])?)?,
    ])?;
    let signature = value(Tag::BitString, &[vec![0], service.sign(&to_be_signed)?.der].concat())?;
    let der = sequence(&[to_be_signed, algorithm, signature])?;
    let lines: Vec<_> = der.chunks(PEM_LINE_BYTES).map(text::to_base64).collect();
    Ok(format!("-----BEGIN CERTIFICATE-----\n{}\n-----END CERTIFICATE-----\n", lines.join("\n")))
}

fn name(role: Role) -> Result<Vec<u8>> {
    let text = if role == Role::Service { "CCF Service" } else { "CCF Node" };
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
