//! A strict view of CBOR that decodes only what is asked for.
//!
//! Nothing is copied, so a large or foreign value costs only the skipping of it.

use core::fmt::{self, Display};

use minicbor::Decoder;
use minicbor::data::Type;

use super::digest::Digest;
use crate::error::Quoted;
use crate::prelude::*;
use crate::{Error, Result, ensure, error};

/// The most items in an array, or entries in a map, that we look into.
const MAX_ITEMS: usize = 256;
/// Also bounds the recursion.
const MAX_DEPTH: u8 = 32;
/// The most items, at all depths, that are passed over as one.
const MAX_SKIPPED: u32 = 1 << 16;

const FALSE: u8 = 0xf4;
const TRUE: u8 = 0xf5;

/// One well-formed item, with the name that errors give it.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    encoded: &'a [u8],
    name: &'static str,
}

/// A map's key, as COSE allows them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label<'a> {
    Integer(i64),
    Text(&'a str),
}

/// A map in which no label repeats.
#[derive(Default)]
pub(super) struct Map<'a>(Vec<(Label<'a>, Item<'a>)>);

impl<'a> Item<'a> {
    /// Takes `bytes` as exactly one item.
    pub(super) fn parse(bytes: &'a [u8], name: &'static str) -> Result<Self> {
        let item = Self::next(&mut Decoder::new(bytes), name)?;
        ensure!(item.encoded.len() == bytes.len(), Malformed, "{name} has bytes after its end");
        Ok(item)
    }

    pub(super) fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub(super) fn is_null(self) -> bool {
        matches!(self.decoder().datatype(), Ok(Type::Null))
    }

    pub(super) fn boolean(self) -> Result<bool> {
        match self.encoded {
            [FALSE] => Ok(false),
            [TRUE] => Ok(true),
            _ => Err(self.is_not("a boolean")),
        }
    }

    pub(super) fn integer(self) -> Result<i64> {
        self.decoder().i64().map_err(|_| self.is_not("an integer of 64 bits"))
    }

    pub(super) fn unsigned(self) -> Result<u64> {
        self.decoder().u64().map_err(|_| self.is_not("an integer of at least zero"))
    }

    /// An integer or a finite float.
    #[expect(clippy::cast_precision_loss, reason = "only where a float would lose it too")]
    pub(super) fn number(self) -> Option<f64> {
        let number = self.integer().map(|whole| whole as f64).ok();
        number.or_else(|| self.decoder().f64().ok()).filter(|number| number.is_finite())
    }

    pub(super) fn bytes(self) -> Result<&'a [u8]> {
        self.decoder().bytes().map_err(|_| self.is_not("a byte string"))
    }

    pub(super) fn digest(self) -> Result<Digest> {
        self.bytes()?.try_into().map_err(|_| self.is_not("32 bytes long"))
    }

    pub(super) fn text(self) -> Result<&'a str> {
        self.decoder().str().map_err(|_| self.is_not("text in UTF-8"))
    }

    pub(super) fn label(self) -> Result<Label<'a>> {
        let label = self.integer().map(Label::Integer).or_else(|_| self.text().map(Label::Text));
        label.map_err(|_| self.is_not("labelled by integers and text"))
    }

    /// The item's tag, if it has one, and what is inside.
    pub(super) fn tagged(self) -> Option<(u64, Self)> {
        let mut decoder = self.decoder();
        let tag = decoder.tag().ok()?.as_u64();
        Some((tag, Self { encoded: &self.encoded[decoder.position()..], ..self }))
    }

    /// The item that a byte string holds.
    pub(super) fn embedded(self) -> Result<Self> {
        Self::parse(self.bytes()?, self.name)
    }

    pub(super) fn encoded(self) -> &'a [u8] {
        self.encoded
    }

    pub(super) fn array(self) -> Result<Vec<Self>> {
        let mut decoder = self.decoder();
        decoder.array().map_err(|_| self.is_not("an array"))?;
        self.children(decoder, 1)
    }

    /// An array of exactly as many items as there are names for them.
    pub(super) fn tuple<const N: usize>(self, names: [&'static str; N]) -> Result<[Self; N]> {
        let items = self.array()?;
        ensure!(items.len() == N, Malformed, "{} has {} items, not {N}", self.name, items.len());
        Ok(core::array::from_fn(|i| items[i].named(names[i])))
    }

    pub(super) fn map(self) -> Result<Map<'a>> {
        let mut decoder = self.decoder();
        decoder.map().map_err(|_| self.is_not("a map"))?;
        let children = self.children(decoder, 2)?;
        let (entries, []) = children.as_chunks() else { return Err(self.is_not("a map")) };
        let mut map = Map::default();
        for [label, value] in entries {
            let label = label.label()?;
            ensure!(!map.contains(label), Malformed, "{} has a label twice", self.name);
            map.0.push((label, *value));
        }
        Ok(map)
    }

    fn next(decoder: &mut Decoder<'a>, name: &'static str) -> Result<Self> {
        let start = decoder.position();
        let mut budget = MAX_SKIPPED;
        skip(decoder, MAX_DEPTH, &mut budget).map_err(|fault| match fault {
            Fault::Invalid => error!(Malformed, "{name} is not CBOR, or is cut short"),
            Fault::PastLimit => {
                error!(
                    TooLarge,
                    "{name} nests more than {MAX_DEPTH} deep, or has over {MAX_SKIPPED} items"
                )
            }
        })?;
        Ok(Self { encoded: &decoder.input()[start..decoder.position()], name })
    }

    /// What follows the head of an array or a map, up to the item's end or its closing break.
    fn children(self, mut decoder: Decoder<'a>, per_entry: usize) -> Result<Vec<Self>> {
        let mut children = Vec::new();
        while decoder.datatype().is_ok_and(|next| next != Type::Break) {
            ensure!(
                children.len() < MAX_ITEMS * per_entry,
                TooLarge,
                "{} has more than {MAX_ITEMS} items",
                self.name
            );
            children.push(Self::next(&mut decoder, self.name)?);
        }
        Ok(children)
    }

    fn decoder(self) -> Decoder<'a> {
        Decoder::new(self.encoded)
    }

    fn is_not(self, expected: &str) -> Error {
        error!(Malformed, "{} is not {expected}", self.name)
    }
}

impl Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(f),
            Self::Text(text) => Quoted(text).fmt(f),
        }
    }
}

enum Fault {
    Invalid,
    PastLimit,
}

impl From<minicbor::decode::Error> for Fault {
    fn from(_: minicbor::decode::Error) -> Self {
        Self::Invalid
    }
}

fn skip(decoder: &mut Decoder<'_>, depth_left: u8, budget: &mut u32) -> Result<(), Fault> {
    let depth_left = depth_left.checked_sub(1).ok_or(Fault::PastLimit)?;
    *budget = budget.checked_sub(1).ok_or(Fault::PastLimit)?;
    let count = match decoder.datatype()? {
        Type::Array | Type::ArrayIndef => decoder.array()?,
        Type::Map | Type::MapIndef => decoder.map()?.map(|pairs| pairs.saturating_mul(2)),
        Type::Tag => decoder.tag().map(|_| Some(1))?,
        // Its chunks are items, up to a break.
        Type::BytesIndef | Type::StringIndef => {
            decoder.set_position(decoder.position() + 1);
            None
        }
        Type::Break | Type::Unknown(_) => return Err(Fault::Invalid),
        // Not `Decoder::skip`, which is 4 KB of code for the nesting that is handled here.
        Type::Bytes => return Ok(decoder.bytes().map(drop)?),
        Type::String => return Ok(decoder.str().map(drop)?),
        _ => return skip_scalar(decoder),
    };
    if let Some(count) = count {
        return (0..count).try_for_each(|_| skip(decoder, depth_left, budget));
    }
    while decoder.datatype()? != Type::Break {
        skip(decoder, depth_left, budget)?;
    }
    decoder.set_position(decoder.position() + 1);
    Ok(())
}

/// An integer, a float or a simple value is all head, whose first byte gives its length (RFC 8949, section 3).
fn skip_scalar(decoder: &mut Decoder<'_>) -> Result<(), Fault> {
    let rest = decoder.input().get(decoder.position()..).unwrap_or_default();
    let length = match rest.first().map(|first| first & 0x1f) {
        Some(..24) => 1,
        Some(size @ 24..28) => 1 + (1 << (size - 24)),
        _ => return Err(Fault::Invalid),
    };
    rest.get(..length).ok_or(Fault::Invalid)?;
    decoder.set_position(decoder.position() + length);
    Ok(())
}

/// An integer label, with the name that errors give its value.
#[derive(Clone, Copy)]
pub(super) struct Field(pub(super) i16, pub(super) &'static str);

impl Field {
    pub(super) fn label(self) -> Label<'static> {
        Label::Integer(self.0.into())
    }
}

impl<'a> Map<'a> {
    pub(super) fn get(&self, field: Field) -> Option<Item<'a>> {
        self.find(field.label()).map(|item| item.named(field.1))
    }

    pub(super) fn find(&self, label: Label<'_>) -> Option<Item<'a>> {
        self.0.iter().find(|(own, _)| *own == label).map(|(_, item)| *item)
    }

    pub(super) fn require(&self, field: Field) -> Result<Item<'a>> {
        self.get(field)
            .ok_or_else(|| error!(Malformed, "{} (label {}) is missing", field.1, field.label()))
    }

    pub(super) fn contains(&self, label: Label<'_>) -> bool {
        self.find(label).is_some()
    }

    /// Reads a field, if it is there.
    pub(super) fn optional<T>(
        &self,
        field: Field,
        read: fn(Item<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(field).map(read).transpose()
    }

    pub(super) fn entries(&self) -> &[(Label<'a>, Item<'a>)] {
        &self.0
    }

    pub(super) fn labels(&self) -> impl ExactSizeIterator<Item = Label<'a>> {
        self.0.iter().map(|(label, _)| *label)
    }
}
