//! A view of DER as nested values, which is all that keys and certificates need here.

pub(super) use der::Tag;
use der::asn1::AnyRef;
pub(super) use der::asn1::ObjectIdentifier;
use der::{Decode, Encode, Reader, SliceReader};

use crate::prelude::*;

/// One value.
#[derive(Clone, Copy)]
pub(super) struct Der<'a> {
    /// With its tag and length.
    pub(super) encoded: &'a [u8],
    tag: Tag,
    content: &'a [u8],
}

impl<'a> Der<'a> {
    /// Takes `bytes` as exactly one value.
    pub(super) fn parse(encoded: &'a [u8]) -> Option<Self> {
        let any = AnyRef::from_der(encoded).ok()?;
        Some(Self { encoded, tag: der::Tagged::tag(&any), content: any.value() })
    }

    pub(super) fn tag(self) -> Tag {
        self.tag
    }

    pub(super) fn content(self, tag: Tag) -> Option<&'a [u8]> {
        (self.tag == tag).then_some(self.content)
    }

    pub(super) fn is(self, oid: &ObjectIdentifier) -> bool {
        self.content(Tag::ObjectIdentifier) == Some(oid.as_bytes())
    }

    /// The big-endian digits of a positive integer.
    pub(super) fn positive(self) -> Option<&'a [u8]> {
        match self.content(Tag::Integer)? {
            [0, digits @ ..] if digits.first() >= Some(&0x80) => Some(digits),
            digits @ [1..0x80, ..] => Some(digits),
            _ => None,
        }
    }

    /// A bit string of whole bytes.
    pub(super) fn bits(self) -> Option<&'a [u8]> {
        self.content(Tag::BitString)?.strip_prefix(&[0])
    }

    /// What an explicit, context-specific tag of this number holds.
    pub(super) fn explicit(self, number: u32) -> Option<Self> {
        let tag = Tag::ContextSpecific { constructed: true, number: der::TagNumber(number) };
        Self::parse(self.content(tag)?)
    }

    pub(super) fn sequence(self) -> Option<Vec<Self>> {
        let mut reader = SliceReader::new(self.content(Tag::Sequence)?).ok()?;
        let mut items = Vec::new();
        while !reader.is_finished() {
            items.push(Self::parse(reader.tlv_bytes().ok()?)?);
        }
        Some(items)
    }

    /// A sequence of exactly `N` values.
    pub(super) fn tuple<const N: usize>(self) -> Option<[Self; N]> {
        self.sequence()?.try_into().ok()
    }
}

/// Writes a value whose content is `parts`. One that is too long for DER comes out empty.
pub(super) fn write(tag: Tag, parts: &[&[u8]]) -> Vec<u8> {
    AnyRef::new(tag, &parts.concat()).and_then(|any| any.to_der()).unwrap_or_default()
}

/// Writes a big-endian number that is not negative.
pub(super) fn write_unsigned(number: &[u8]) -> Vec<u8> {
    let digits = &number[number.iter().take_while(|&&byte| byte == 0).count()..];
    let sign: &[u8] = if matches!(digits, [..0x80, ..]) { &[] } else { &[0] };
    write(Tag::Integer, &[sign, digits])
}

/// A big-endian number in exactly `width` bytes. `None` if it has more.
pub(super) fn pad(number: &[u8], width: usize) -> Option<Vec<u8>> {
    Some([&vec![0; width.checked_sub(number.len())?], number].concat())
}
