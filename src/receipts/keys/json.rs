//! Keys in JSON: the documents in which they are published, lists of those, and those by issuer.

use super::found::Found;
use super::{did, jwk};
use crate::error::Quoted;
use crate::json::Json;
use crate::prelude::*;
use crate::receipts::file::{File, KeyDocument, json_receipt};
use crate::{Result, ensure, error};

#[derive(Clone, Copy)]
pub(super) struct Reader {
    /// For a string, which is a whole file.
    pub(super) read_file: fn(&File<'_>, u8) -> Result<Found>,
    pub(super) depth_left: u8,
}

impl Reader {
    /// Only an outermost object can be one of issuers.
    pub(super) fn read(self, json: Json<'_>, is_outermost: bool) -> Result<Found> {
        ensure!(self.depth_left > 0, TooLarge, "lists of keys nest too deep");
        ensure!(json_receipt(json).is_none(), InvalidArgument, "there is a receipt among the keys");
        let inner = Self { depth_left: self.depth_left - 1, ..self };
        if let Some(text) = json.string() {
            return (self.read_file)(&File::read(text.as_bytes())?, inner.depth_left);
        }
        if let Some(items) = json.items() {
            let mut found = Found::default();
            for item in items {
                found.append(inner.read(item, false)?);
            }
            return Ok(found);
        }
        match KeyDocument::of(json) {
            Some(KeyDocument::Jwk) => Ok(Found::of(vec![jwk::read(json)])),
            Some(KeyDocument::Did) => Ok(did::read(json)),
            Some(KeyDocument::Wrapper(keys)) => inner.read(keys, false),
            None if is_outermost && json.is_object() => inner.read_by_issuer(json),
            None => Err(error!(
                Malformed,
                "a value is no key, certificate or set of the form {{\"keys\": [...]}}"
            )),
        }
    }

    fn read_by_issuer(self, json: Json<'_>) -> Result<Found> {
        let mut found = Found::default();
        for (issuer, keys) in json.entries() {
            let within = format_args!(
                "this JSON is not a JWKS, and as keys by issuer fails at {}",
                Quoted(issuer)
            );
            let keys = self.read(keys, false).map_err(|error| error.within(&within))?;
            found.append(keys.for_issuer(issuer));
        }
        Ok(found)
    }
}
