//! Takes off the encodings in which people save and paste files.

use alloc::borrow::Cow;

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
    let has_pem = text::split(text, pem::BEGIN).is_some();
    let has_object = has_object(text);
    if text.starts_with(['{', '[']) {
        ensure!(text.len() <= MAX_JSON_LEN, TooLarge, "the JSON is over {MAX_JSON_LEN} bytes");
        match Document::parse(text.as_bytes()) {
            // A heading such as `[keys]`.
            Err(_) if has_pem && !has_object => {}
            parsed => return parsed.map(Content::Json),
        }
    }
    // PEM inside an object is a receipt's, or one issuer's. Searching for it would lose that.
    ensure!(
        !has_object,
        Malformed,
        "this is JSON with other text around it, such as a comment, HTTP headers or a Markdown \
         fence: give the JSON alone"
    );
    if has_pem {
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
            _ if text.contains('\u{fffd}') => "it was read or saved as text, which spoils bytes",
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
    let opens_member = |rest: &str| rest.trim_start().trim_start_matches('\\').starts_with(QUOTES);
    let is_member = |before: &str| {
        let line = before.rsplit('\n').next().unwrap_or_default();
        let name = line.rsplit_once(':').map(|(name, _)| name.trim_end());
        before.chars().rfind(|c| matches!(c, '{' | '}')) == Some('{')
            || name.is_some_and(|name| name.ends_with(QUOTES))
    };
    // Pages have scripts, and spoilt bytes have anything. Each has an error of its own.
    let is_other = text.starts_with('<') || text.contains('\u{fffd}');
    pem::text_before_each(text).any(is_member)
        || !is_other && text.split('{').skip(1).any(opens_member)
}

fn ends_in_yaml_name(before: &str) -> bool {
    let (_, value) = before.rsplit_once(':').unwrap_or_default();
    let value = value.trim().trim_matches(['-', '+', ' ']);
    matches!(value, "|" | ">" | "\"" | "'")
}
