//! The first step of reading: what a file is. It is decided once, from the file's shape, and each
//! reader then takes files of its own kind alone.

mod content;
mod kind;
mod pem;

pub(super) use self::content::Content;
pub use self::kind::Kind;
pub(super) use self::kind::{KeyDocument, countersignature, json_receipt};
pub(super) use self::pem::{Block, private_key};
use crate::Result;
use crate::json::Json;

/// A file without its encoding as text.
pub struct File<'a> {
    pub(super) content: Content<'a>,
    kind: Kind,
}

impl<'a> File<'a> {
    /// Sees through a byte-order mark, UTF-16, white space, hex and base64.
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let content = Content::read(bytes)?;
        Ok(Self { kind: Kind::of(&content), content })
    }

    /// What the file is.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub(super) fn json(&self) -> Option<Json<'_>> {
        match &self.content {
            Content::Json(document) => Some(document.root()),
            _ => None,
        }
    }
}
