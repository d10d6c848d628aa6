//! What an issuer publishes about itself (RFC 9578, section 4, and the rate-limit drafts).

use core::time::Duration;

use super::type3::{DRAFT_06, NameKey};
use super::{Resolve, TokenType};
use crate::codec::{Reader, Writer};
use crate::json::{self, Json};
use crate::prelude::*;
use crate::url::HttpUrl;
use crate::{Result, ensure, text};

pub(super) const WELL_KNOWN_PATH: &str = "/.well-known/private-token-issuer-directory";

const NAME: &str = "the issuer's directory";

/// An issuer's answer to a GET.
pub struct Document {
    /// The status code.
    pub status: u16,
    /// The URL that answered, after any redirects.
    pub url: String,
    /// The content.
    pub body: Vec<u8>,
}

/// An issuer's directory. URLs that cannot be read or are not secure count as absent.
#[derive(Clone, Default)]
pub(super) struct Directory {
    pub request_url: Option<HttpUrl>,
    /// -01's `origin-name-key-uri`.
    pub name_key_url: Option<HttpUrl>,
    /// -06's `encap-keys`, best first.
    pub name_keys: Vec<NameKey>,
    /// `None` if there is no list of keys, which is not the same as none that we can read.
    keys: Option<Vec<ListedKey>>,
}

#[derive(Clone)]
struct ListedKey {
    token_type: u64,
    bytes: Vec<u8>,
    not_before: Duration,
    /// -06 binds a key to one origin.
    origin: Option<String>,
}

impl Document {
    /// `status u16, url<0..2^16-1>, body`, for the store.
    pub fn encode(&self) -> Result<Vec<u8>> {
        let mut out = self.status.to_be_bytes().to_vec();
        out.put_opaque::<2>("the directory's URL", self.url.as_bytes())?;
        out.put(&self.body);
        Ok(out)
    }

    /// Reads what [`Self::encode`] wrote.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        Reader::read_all(bytes, "the stored directory", |reader| {
            let status = reader.u16()?;
            let url = str::from_utf8(reader.opaque::<2>()?).unwrap_or_default().into();
            Ok(Self { status, url, body: reader.rest().into() })
        })
    }
}

impl Directory {
    /// Reads a directory, and passes over keys that cannot be read.
    pub(super) fn parse(document: &Document, resolve: Resolve) -> Result<Self> {
        let parsed = json::Document::parse(&document.body).map_err(|error| error.within(&NAME))?;
        ensure!(parsed.root().is_object(), Malformed, "{NAME} is JSON, but no object");
        let root = parsed.root();
        let url = |name| {
            let url = resolve(root.get(name).string()?, &document.url);
            url.and_then(HttpUrl::require_secure).ok()
        };
        let items = |name| root.get(name).items().into_iter().flatten();
        let name_key = |key: Json<'_>| {
            Some(NameKey { draft: &DRAFT_06, bytes: text::from_base64url(key.string()?)? })
        };
        let keys = || items("token-keys").filter_map(ListedKey::parse).collect();
        Ok(Self {
            request_url: url("issuer-request-uri"),
            name_key_url: url("origin-name-key-uri"),
            name_keys: items("encap-keys").filter_map(name_key).collect(),
            keys: root.get("token-keys").exists().then(keys),
        })
    }

    /// Whether any key of a type is listed, in force or not.
    pub(super) fn knows(&self, token_type: TokenType) -> bool {
        self.keys.iter().flatten().any(|key| key.token_type == u64::from(token_type.number()))
    }

    /// The keys that are in force for a type and an origin, best first. `None` if there is no list.
    pub(super) fn keys(
        &self,
        token_type: TokenType,
        origin: &str,
        now: Duration,
    ) -> Option<Vec<&[u8]>> {
        let fits = |key: &&ListedKey| {
            let is_for_origin = token_type != TokenType::RateLimited
                || key.origin.as_ref().is_none_or(|own| own.eq_ignore_ascii_case(origin));
            key.token_type == u64::from(token_type.number())
                && key.not_before <= now
                && is_for_origin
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
            origin: entry.get("origin").string().map(String::from),
        })
    }
}
