//! Files as people save and paste them, told apart by their content.

use alloc::borrow::Cow;

use super::cbor::Item;
use super::cose::{RECEIPTS, Sign1};
use super::der::Der;
use super::keys;
use super::receipt::is_json_receipt;
use crate::error::Quoted;
use crate::json::{Document, Json};
use crate::prelude::*;
use crate::{Error, Result, bail, ensure, error, text};

/// Far more than any JSON receipt or list of keys, whose parsed form is many times its size.
const MAX_JSON_LEN: usize = 1 << 22;
const PEM_BEGIN: &str = "-----BEGIN ";

/// A file without its encoding as text.
pub struct File<'a>(pub(super) Content<'a>);

pub(super) enum Content<'a> {
    /// CBOR or DER, given as it is or in hex or base64.
    Binary(Cow<'a, [u8]>),
    Json(Document),
    Pem(Vec<Block>),
}

/// A block of PEM (RFC 7468).
pub(super) struct Block {
    pub(super) label: String,
    pub(super) der: Vec<u8>,
}

/// What a file seems to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A receipt in any format, supported or not.
    Receipt,
    /// A signed statement, with or without receipts.
    Statement,
    /// Public keys or certificates.
    Keys,
    /// None of these.
    Unknown,
}

impl<'a> File<'a> {
    /// Sees through a byte-order mark, UTF-16, white space, hex and base64.
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        // Some binary files are valid UTF-8 by chance.
        let is_der = bytes.first() == Some(&0x30) && Der::parse(bytes).is_some();
        let is_binary = is_der || Sign1::begins(bytes) && Item::parse(bytes, "").is_ok();
        let text = if is_binary { None } else { text::from_file(bytes) };
        text.map_or(Ok(Content::Binary(bytes.into())), |text| read_text(&text)).map(Self)
    }

    /// Judged by the outside alone.
    pub fn kind(&self) -> Kind {
        match &self.0 {
            Content::Binary(bytes) if is_countersignature(bytes) => Kind::Receipt,
            Content::Binary(bytes) => match Sign1::parse(bytes, "") {
                Ok(envelope) if envelope.is_receipt() => Kind::Receipt,
                Ok(_) => Kind::Statement,
                Err(_) if keys::is_binary_keys(bytes) => Kind::Keys,
                Err(_) => Kind::Unknown,
            },
            Content::Json(json) if is_json_receipt(json.root()) => Kind::Receipt,
            Content::Json(json) if keys::is_json_keys(json.root()) => Kind::Keys,
            Content::Json(_) => Kind::Unknown,
            Content::Pem(_) => Kind::Keys,
        }
    }

    pub(super) fn json(&self) -> Option<Json<'_>> {
        match &self.0 {
            Content::Json(document) => Some(document.root()),
            _ => None,
        }
    }

    /// Whether this is a statement with a list of receipts.
    pub(super) fn is_transparent(&self) -> bool {
        matches!(&self.0, Content::Binary(bytes)
            if Sign1::parse(bytes, "").is_ok_and(|envelope| envelope.unprotected.get(RECEIPTS).is_some()))
    }
}

/// Until 2024, ledgers issued an untagged pair of protected bytes and a list.
pub(super) fn is_countersignature(bytes: &[u8]) -> bool {
    let pair = Item::parse(bytes, "").and_then(|item| item.tuple(["", ""]));
    pair.is_ok_and(|[protected, rest]| protected.bytes().is_ok() && rest.array().is_ok())
}

pub(super) fn private_key() -> Error {
    error!(InvalidArgument, "this is a private key: keep it secret, and give the public key")
}

fn read_text(text: &str) -> Result<Content<'static>> {
    let text =
        text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\0' | '\x1a'));
    ensure!(!text.is_empty(), Malformed, "the file is empty");
    let pem = text::split(text, PEM_BEGIN).map(|(_, blocks)| blocks);
    if text.starts_with(['{', '[']) {
        ensure!(text.len() <= MAX_JSON_LEN, TooLarge, "the JSON is over {MAX_JSON_LEN} bytes");
        match Document::parse(text.as_bytes()) {
            // A broken JSON receipt has PEM inside, which must not be taken for the caller's keys.
            Err(_) if pem.is_some() && !text.contains('{') => {}
            parsed => return parsed.map(Content::Json),
        }
    }
    if let Some(blocks) = pem {
        return read_pem(blocks).map(Content::Pem);
    }
    let digits = text::without_spaces(text.trim_matches(['"', '\'']));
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

/// `text` starts at the first block's label.
fn read_pem(text: &str) -> Result<Vec<Block>> {
    let (mut blocks, mut next) = (Vec::new(), Some(text));
    while let Some(text) = next {
        let (block, rest) = text::split(text, PEM_BEGIN).unzip();
        blocks.push(read_block(block.unwrap_or(text))?);
        next = rest;
    }
    Ok(blocks)
}

fn read_block(block: &str) -> Result<Block> {
    let (label, rest) = text::split(block, "-----").unwrap_or((block, ""));
    let label = label.split(['\r', '\n']).next().unwrap_or_default();
    if text::split(label, "PRIVATE KEY").is_some() {
        return Err(private_key());
    }
    let der =
        text::split(rest, "-----END ").and_then(|(body, _)| text::from_any_base64(&unescape(body)));
    let damaged = || error!(Malformed, "the PEM block {} is damaged or cut short", Quoted(label));
    Ok(Block { label: label.into(), der: der.ok_or_else(damaged)? })
}

/// PEM that was copied out of JSON keeps its escaped line ends.
fn unescape(body: &str) -> String {
    let mut pieces = body.split('\\');
    let first = pieces.next().unwrap_or_default().into();
    pieces.fold(first, |text: String, piece| text + piece.strip_prefix(['r', 'n']).unwrap_or(piece))
}
