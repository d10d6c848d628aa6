//! COSE headers as text, for display.

use core::fmt::{self, Display};

use super::cbor::{Item, Label};
use super::cose::Sign1;
use crate::prelude::*;
use crate::text;

/// Deeper values are left out, which also bounds the recursion.
const MAX_DEPTH: u8 = 4;
const MAX_BYTES_SHOWN: usize = 48;
const MAX_ITEMS_SHOWN: usize = 12;

/// One header of a receipt or a statement.
pub struct Header {
    /// A number, or text in quotes.
    pub label: String,
    /// In CBOR's diagnostic notation (RFC 8949, section 8), with `…` where it is cut short.
    pub value: String,
    /// Whether the signature covers it.
    pub is_protected: bool,
}

impl Sign1<'_> {
    pub(super) fn headers(&self) -> Vec<Header> {
        let mut headers = Vec::new();
        for (map, is_protected) in [(&self.protected, true), (&self.unprotected, false)] {
            for (label, item) in map.entries() {
                let value = Diagnostic(*item, MAX_DEPTH).to_string();
                headers.push(Header { label: label.to_string(), value, is_protected });
            }
        }
        headers
    }
}

/// An item, and how many levels of it to show.
struct Diagnostic<'a>(Item<'a>, u8);

impl Display for Diagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(item, depth) = *self;
        let Some(depth) = depth.checked_sub(1) else { return f.write_str("…") };
        if let Ok(label) = item.label() {
            label.fmt(f)
        } else if let Ok(boolean) = item.boolean() {
            boolean.fmt(f)
        } else if let Ok(bytes) = item.bytes() {
            let (shown, rest) = bytes.split_at(bytes.len().min(MAX_BYTES_SHOWN));
            write!(f, "h'{}{}'", text::to_hex(shown), if rest.is_empty() { "" } else { "…" })
        } else if let Some((tag, content)) = item.tagged() {
            write!(f, "{tag}({})", Self(content, depth))
        } else if let Ok(items) = item.array() {
            write!(f, "[{}]", list(&mut items.iter().map(|item| Self(*item, depth).to_string())))
        } else if let Ok(map) = item.map() {
            let entry = |(label, item): &(Label<'_>, _)| format!("{label}: {}", Self(*item, depth));
            write!(f, "{{{}}}", list(&mut map.entries().iter().map(entry)))
        } else {
            f.write_str(if item.is_null() { "null" } else { "…" })
        }
    }
}

fn list(items: &mut dyn Iterator<Item = String>) -> String {
    let mut shown = String::new();
    for (index, item) in items.take(MAX_ITEMS_SHOWN + 1).enumerate() {
        shown += if index == 0 { "" } else { ", " };
        shown += if index < MAX_ITEMS_SHOWN { &item } else { "…" };
    }
    shown
}
