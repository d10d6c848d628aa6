//! The `SubjectPublicKeyInfo` of an RSA key (RFC 5280, section 4.1, and RFC 4055).
//!
//! `der` reads each element, and the structures are patterns over those. A type for each structure,
//! as `spki` and `pkcs1` have, would be more code to download.

use der::asn1::{AnyRef, ObjectIdentifier};
use der::{Decode, Reader, SliceReader, Tag, TagNumber, Tagged};

use super::SALT_LEN;
use crate::prelude::*;
use crate::{Result, ensure, error};

const RSA_ENCRYPTION: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.1");
const RSASSA_PSS: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.10");
const SHA_384: ObjectIdentifier = ObjectIdentifier::new_unwrap("2.16.840.1.101.3.4.2.2");

/// A tag and its content.
type Element<'a> = (Tag, &'a [u8]);

/// The modulus and the exponent, big-endian. Older issuers label their keys `rsaEncryption`.
pub(super) fn read(der: &[u8]) -> Result<[&[u8]; 2]> {
    let unreadable =
        || error!(Malformed, "the token key is not an RSA key in a DER SubjectPublicKeyInfo");
    let [(Tag::Sequence, algorithm), (Tag::BitString, [0, key @ ..])] = sequence(der)[..] else {
        return Err(unreadable());
    };
    let is_ours = match elements(algorithm)[..] {
        [id] => is(id, &RSA_ENCRYPTION) || is(id, &RSASSA_PSS),
        [id, (tag, parameters)] => {
            is(id, &RSA_ENCRYPTION)
                || is(id, &RSASSA_PSS) && tag == Tag::Sequence && is_our_variant(parameters)
        }
        _ => return Err(unreadable()),
    };
    ensure!(
        is_ours,
        Unsupported,
        "the token key is not for RSASSA-PSS with SHA-384 and a salt of {SALT_LEN} bytes"
    );
    let [modulus, exponent] = sequence(key)[..] else { return Err(unreadable()) };
    unsigned(modulus).zip(unsigned(exponent)).map(Into::into).ok_or_else(unreadable)
}

/// `RSASSA-PSS-params`. The first three default to SHA-1's, so ours are all there.
fn is_our_variant(parameters: &[u8]) -> bool {
    let fields = elements(parameters);
    let field = |number| {
        let tag = Tag::ContextSpecific { constructed: true, number: TagNumber(number) };
        fields.iter().find(|field| field.0 == tag).map_or(&[][..], |field| field.1)
    };
    let is_sha_384 =
        |algorithm: &[Element<'_>]| algorithm.first().is_some_and(|&id| is(id, &SHA_384));
    is_sha_384(&sequence(field(0)))
        && matches!(sequence(field(1))[..], [_, (Tag::Sequence, hash)] if is_sha_384(&elements(hash)))
        && matches!(elements(field(2))[..], [(Tag::Integer, &[salt])] if usize::from(salt) == SALT_LEN)
}

fn is((tag, content): Element<'_>, id: &ObjectIdentifier) -> bool {
    tag == Tag::ObjectIdentifier && content == id.as_bytes()
}

/// The digits of an `INTEGER` that is not negative, and in its shortest form.
fn unsigned(element: Element<'_>) -> Option<&[u8]> {
    match element {
        (Tag::Integer, [0, digits @ ..]) => {
            digits.first().is_none_or(|&first| first >= 0x80).then_some(digits)
        }
        (Tag::Integer, digits @ [..0x80, ..]) => Some(digits),
        _ => None,
    }
}

/// The elements of the one `SEQUENCE` that `der` is, or none.
fn sequence(der: &[u8]) -> Vec<Element<'_>> {
    match elements(der)[..] {
        [(Tag::Sequence, content)] => elements(content),
        _ => Vec::new(),
    }
}

/// The elements that fill `der`, or none if it is anything else.
fn elements(der: &[u8]) -> Vec<Element<'_>> {
    let (mut elements, Ok(mut reader)) = (Vec::new(), SliceReader::new(der)) else {
        return Vec::new();
    };
    while !reader.is_finished() {
        let Ok(element) = AnyRef::decode(&mut reader) else { return Vec::new() };
        elements.push((element.tag(), element.value()));
    }
    elements
}
