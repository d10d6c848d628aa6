//! An issuer's directory (RFC 9578, section 4).

use std::time::Duration;

use super::TokenType;
use crate::json::{Document, Json};
use crate::{Result, error, text};

/// What an issuer publishes about itself.
#[derive(Debug, Default)]
pub struct Directory {
    request_uri: Option<String>,
    /// `None` if there is no list of keys, which is not the same as none that we can read.
    keys: Option<Vec<ListedKey>>,
}

#[derive(Debug)]
struct ListedKey {
    token_type: u64,
    bytes: Vec<u8>,
    not_before: Duration,
}

impl Directory {
    pub(super) const MEDIA_TYPE: &str = "application/private-token-issuer-directory";
    pub(super) const WELL_KNOWN_PATH: &str = "/.well-known/private-token-issuer-directory";

    /// Reads a directory, and passes over keys that cannot be read.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let document = Document::parse(bytes)
            .ok_or_else(|| error!(Malformed, "the issuer's directory is not JSON"))?;
        let root = document.root();
        let list = root.get("token-keys");
        let keys = || list.items().into_iter().flatten().filter_map(ListedKey::parse).collect();
        Ok(Self {
            request_uri: root.get("issuer-request-uri").string().map(String::from),
            keys: list.exists().then(keys),
        })
    }

    /// Where token requests go. It may be relative to the directory's own URL.
    pub fn request_uri(&self) -> Option<&str> {
        self.request_uri.as_deref()
    }

    /// The keys of a type that are in force at `now`, best first. `None` if no keys are listed.
    pub(super) fn keys(&self, token_type: TokenType, now: Duration) -> Option<Vec<&[u8]>> {
        let fits = |key: &&ListedKey| {
            key.token_type == u64::from(token_type.number()) && key.not_before <= now
        };
        Some(self.keys.as_ref()?.iter().filter(fits).map(|key| key.bytes.as_slice()).collect())
    }
}

impl ListedKey {
    fn parse(entry: Json<'_>) -> Option<Self> {
        let not_before = entry.get("not-before");
        let seconds = if not_before.exists() { not_before.unsigned()? } else { 0 };
        Some(Self {
            token_type: entry.get("token-type").unsigned()?,
            bytes: text::from_base64url(entry.get("token-key").string()?)?,
            not_before: Duration::from_secs(seconds),
        })
    }
}
