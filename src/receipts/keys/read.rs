//! Gives a file of keys to the reader of its form.

use super::found::Found;
use super::{cose, der, json};
use crate::prelude::*;
use crate::receipts::der::Der;
use crate::receipts::file::{Content, File, Kind};
use crate::{Result, ensure};

/// Of lists, documents and files in strings, together.
const MAX_DEPTH: u8 = 7;

pub(super) fn read(file: &File<'_>) -> Result<Found> {
    read_nested(file, MAX_DEPTH)
}

fn read_nested(file: &File<'_>, depth_left: u8) -> Result<Found> {
    ensure!(
        file.kind() != Kind::Receipt,
        InvalidArgument,
        "this is a receipt, which cannot vouch for itself: give the keys that its ledger publishes"
    );
    match &file.content {
        Content::Pem(blocks) => Ok(Found::of(blocks.iter().map(der::read_block).collect())),
        Content::Json(document) => json::Reader { read_file: read_nested, depth_left }
            .read(document.root(), depth_left == MAX_DEPTH),
        Content::Binary(bytes) => match Der::parse(bytes).filter(|der| der.sequence().is_some()) {
            Some(der) => Ok(Found::of(vec![der::read(der)])),
            None => cose::read(bytes),
        },
    }
}
