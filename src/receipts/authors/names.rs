//! Distinguished names (RFC 5280, sections 4.1.2.4 and 7.1).

use der::{Tag, Tagged};
use x509_cert::attr::AttributeTypeAndValue;
use x509_cert::name::{Name, RelativeDistinguishedName};

use crate::prelude::*;

/// `None` for a value that is no string.
pub(super) fn text(attribute: &AttributeTypeAndValue) -> Option<String> {
    let bytes = attribute.value.value();
    match attribute.value.tag() {
        Tag::Utf8String => String::from_utf8(bytes.into()).ok(),
        Tag::PrintableString | Tag::Ia5String | Tag::VisibleString | Tag::NumericString => {
            String::from_utf8(bytes.into()).ok().filter(|text| text.is_ascii())
        }
        // In practice it holds Latin-1.
        Tag::TeletexString => Some(bytes.iter().copied().map(char::from).collect()),
        Tag::BmpString => {
            let (units, []) = bytes.as_chunks() else { return None };
            char::decode_utf16(units.iter().copied().map(u16::from_be_bytes))
                .collect::<Result<_, _>>()
                .ok()
        }
        _ => None,
    }
}

pub(super) fn repeats_attribute(name: &Name) -> bool {
    let earlier = |count| name.iter().take(count);
    name.iter().enumerate().any(|(at, one)| earlier(at).any(|other| other.oid == one.oid))
}

pub(super) fn are_same(one: &Name, other: &Name) -> bool {
    one.len() == other.len() && is_within(one, other)
}

/// Whether `name` begins with `base`.
pub(super) fn is_within(name: &Name, base: &Name) -> bool {
    base.len() <= name.len()
        && name.iter_rdn().zip(base.iter_rdn()).all(|(a, b)| covers(a, b) && covers(b, a))
}

fn covers(one: &RelativeDistinguishedName, other: &RelativeDistinguishedName) -> bool {
    other.iter().all(|wanted| one.iter().any(|own| are_alike(own, wanted)))
}

/// As OpenSSL does: whatever the type of string, the case of ASCII and the runs of spaces.
fn are_alike(one: &AttributeTypeAndValue, other: &AttributeTypeAndValue) -> bool {
    let plain = |attribute| {
        let words: Vec<_> =
            text(attribute)?.split_ascii_whitespace().map(str::to_ascii_lowercase).collect();
        Some(words)
    };
    one.oid == other.oid
        && (one.value == other.value || plain(one).is_some_and(|own| Some(own) == plain(other)))
}
