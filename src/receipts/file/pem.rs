//! PEM (RFC 7468), with any explanations between its blocks.

use core::iter;

use crate::error::Quoted;
use crate::prelude::*;
use crate::receipts::each::each;
use crate::{Error, Result, error, text};

pub(super) const BEGIN: &str = "-----BEGIN ";

pub(in crate::receipts) struct Block {
    pub(in crate::receipts) label: String,
    pub(in crate::receipts) der: Vec<u8>,
}

pub(in crate::receipts) fn private_key() -> Error {
    error!(InvalidArgument, "this is a private key: keep it secret, and give the public key")
}

pub(super) fn read(text: &str) -> Result<Vec<Block>> {
    each(pieces(text).skip(1), |(block, _)| read_block(block))
}

/// For each block, the text since the one before it began.
pub(super) fn text_before_each(text: &str) -> impl Iterator<Item = &str> {
    pieces(text).filter_map(|(piece, rest)| rest.map(|_| piece))
}

/// The text cut at each `BEGIN`: a piece, and all that follows it.
fn pieces(text: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    fn cut(text: &str) -> (&str, Option<&str>) {
        text::split(text, BEGIN).map_or((text, None), |(piece, rest)| (piece, Some(rest)))
    }
    iter::successors(Some(cut(text)), |(_, rest)| rest.map(cut))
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
