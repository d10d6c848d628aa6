//! Takes off the encodings in which people save and paste files.

use alloc::borrow::Cow;
use core::mem;

use super::pem::{self, Block};
use crate::json::Document;
use crate::prelude::*;
use crate::receipts::cbor::Item;
use crate::receipts::cose::Sign1;
use crate::receipts::der::Der;
use crate::{Result, bail, ensure, text};

/// Far more than any JSON receipt or list of keys, whose parsed form is many times its size.
const MAX_JSON_LEN: usize = 1 << 22;
const QUOTES: [char; 2] = ['"', '\''];

pub(in crate::receipts) enum Content<'a> {
    /// CBOR or DER, given as it is or in hex or base64.
    Binary(Cow<'a, [u8]>),
    Json(Document),
    Pem(Vec<Block>),
}

impl<'a> Content<'a> {
    pub(super) fn read(bytes: &'a [u8]) -> Result<Self> {
        // Some binary files are valid UTF-8 by chance.
        let is_der = bytes.first() == Some(&0x30) && Der::parse(bytes).is_some();
        let is_binary = is_der || Sign1::begins(bytes) && Item::parse(bytes, "").is_ok();
        let text = if is_binary { None } else { text::from_file(bytes) };
        text.map_or(Ok(Self::Binary(bytes.into())), |text| read_text(&text))
    }
}

fn read_text(text: &str) -> Result<Content<'static>> {
    let text =
        text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\0' | '\x1a'));
    ensure!(!text.is_empty(), Malformed, "the file is empty");
    let has_pem = || text::split(text, pem::BEGIN).is_some();
    if text.starts_with(['{', '[']) {
        ensure!(text.len() <= MAX_JSON_LEN, TooLarge, "the JSON is over {MAX_JSON_LEN} bytes");
        match Document::parse(text.as_bytes()) {
            // A heading such as `[keys]`.
            Err(_) if has_pem() && !has_object(text) => {}
            parsed => return parsed.map(Content::Json),
        }
    }
    // PEM inside an object is a receipt's, or one issuer's. Searching for it would lose that.
    ensure!(
        !has_object(text),
        Malformed,
        "this is JSON with other text around it, such as a comment, HTTP headers or a Markdown \
         fence: give the JSON alone"
    );
    if has_pem() {
        ensure!(
            pem::text_before_each(text).filter(|before| ends_in_yaml_name(before)).count() < 2,
            Malformed,
            "this is YAML, whose names would be lost: give JSON, or the PEM alone"
        );
        return pem::read(text).map(Content::Pem);
    }
    let digits = text::without_spaces(text.trim_matches(QUOTES));
    let bytes = text::from_hex(digits.strip_prefix("0x").unwrap_or(&digits));
    let Some(bytes) = bytes.or_else(|| text::from_any_base64(&digits)) else {
        let hint = match text {
            _ if is_spoilt(text) => "it was read or saved as text, which spoils bytes",
            _ if text.starts_with('<') => "it looks like a web page",
            _ if text.contains('{') => "as JSON, it has other text around it",
            _ => "give the file's content, not its name",
        };
        bail!(Malformed, "this is not COSE, JSON, PEM, hex or base64: {hint}");
    };
    Ok(Content::Binary(bytes.into()))
}

/// Whether there is an object, or a piece of one, as JSON, JavaScript or Python writes it.
fn has_object(text: &str) -> bool {
    let is_member = |before: &str| {
        before.bytes().rfind(|byte| matches!(byte, b'{' | b'}')) == Some(b'{')
            || matches!(
                around_last_colon(before),
                Some(([.., b'"' | b'\''], value)) if !value.contains(&b'\n')
            )
    };
    let mut marks = text.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'\\');
    let mut last = 0;
    let opens_member = |next| matches!((mem::replace(&mut last, next), next), (b'{', b'"' | b'\''));
    // Pages have scripts, and spoilt bytes have anything. Each has an error of its own.
    let is_other = text.starts_with('<') || is_spoilt(text);
    pem::text_before_each(text).any(is_member) || !is_other && marks.any(opens_member)
}

fn is_spoilt(text: &str) -> bool {
    text::split(text, "\u{fffd}").is_some()
}

fn ends_in_yaml_name(before: &str) -> bool {
    let value = around_last_colon(before).map(|(_, value)| value.trim_ascii());
    matches!(value, Some([b'|' | b'>' | b'"' | b'\''] | [b'|' | b'>', b'-' | b'+']))
}

fn around_last_colon(text: &str) -> Option<(&[u8], &[u8])> {
    let (name, value) = text.as_bytes().split_at(text.bytes().rposition(|byte| byte == b':')?);
    Some((name.trim_ascii(), value.get(1..)?))
}
