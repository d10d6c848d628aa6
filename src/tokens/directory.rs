//! What an issuer publishes about itself (RFC 9578, section 4, and the rate-limit drafts).

use core::time::Duration;

use super::type3::draft::{DRAFT_06, Draft};
use super::type3::name_key::NameKey;
use super::{Document, TokenType};
use crate::error::Quoted;
use crate::json::{self, Json};
use crate::prelude::*;
use crate::url::{HttpUrl, ServerName};
use crate::{Result, ensure, text};

pub(super) const WELL_KNOWN_PATH: &str = "/.well-known/private-token-issuer-directory";
/// That of the drafts before the RFC.
pub(super) const OLDER_PATH: &str = "/.well-known/token-issuer-directory";

const NAME: &str = "the issuer's directory";

/// Outside draft -01, all that a directory without token keys may have. Anything else might hold them.
const KEYLESS_MEMBERS: [&str; 4] =
    ["issuer-request-uri", "issuer-policy-window", "issuer-token-window", "encap-keys"];

/// Resolves a URL against a base, as the platform does.
pub type Resolve = fn(&str, &str) -> Result<HttpUrl>;

/// An issuer's directory. URLs that cannot be read, or must not be followed, count as absent.
#[derive(Clone, Default)]
pub(super) struct Directory {
    pub request_url: Option<HttpUrl>,
    /// -01's `origin-name-key-uri`.
    pub name_key_url: Option<HttpUrl>,
    /// Whether it speaks of name keys at all, readably or not.
    pub has_name_keys: bool,
    /// -06's `encap-keys`, best first, and what was found at `name_key_url`.
    pub name_keys: Vec<NameKey>,
    /// `None` if the issuer lists no keys, which is not the same as an empty list.
    pub keys: Option<Vec<ListedKey>>,
}

#[derive(Clone)]
pub(super) struct ListedKey {
    token_type: u64,
    pub bytes: Vec<u8>,
    pub not_before: Duration,
    /// -06 binds a key to one origin.
    origin: Option<String>,
}

/// Whose directory is read, and why.
pub(super) struct Source<'a> {
    pub issuer_name: &'a str,
    /// Where it was asked for, before any redirects.
    pub url: &'a HttpUrl,
    /// With pins, it does not matter whether its keys can be found.
    pub needs_keys: bool,
}

impl Directory {
    /// Reads a directory, and passes over single keys that cannot be read.
    pub(super) fn parse(
        document: &Document,
        source: &Source<'_>,
        resolve: Resolve,
    ) -> Result<Self> {
        let parsed = json::Document::parse(&document.body).map_err(|error| error.within(&NAME))?;
        ensure!(parsed.root().is_object(), Malformed, "{NAME} is JSON, but no object");
        let root = nested(parsed.root(), source.issuer_name).unwrap_or(parsed.root());

        let keys = listed_keys(root.get("token-keys"));
        ensure!(
            keys.is_some() || is_keyless(root) || !source.needs_keys,
            Malformed,
            "{NAME} has no token-keys that can be read, at its top or under {}",
            Quoted(source.issuer_name)
        );

        // A server elsewhere must not aim the client's attestation at the client's own machine.
        let is_local =
            source.url.is_local() && HttpUrl::parse(&document.url).is_ok_and(|url| url.is_local());
        let url = |name| {
            let text = root.get(name).string().or_else(|| parsed.root().get(name).string())?;
            resolve(text, &document.url)
                .ok()
                .filter(|url| url.is_secure() && (is_local || !url.is_local()))
        };
        let name_key = |key: Json<'_>| {
            Some(NameKey { draft: &DRAFT_06, bytes: text::from_base64url(key.string()?)? })
        };
        let encap_keys = root.get("encap-keys");
        let name_keys: Vec<_> =
            encap_keys.items().into_iter().flatten().filter_map(name_key).collect();
        Ok(Self {
            request_url: url("issuer-request-uri"),
            name_key_url: url("origin-name-key-uri"),
            has_name_keys: encap_keys.exists() || root.get("origin-name-key-uri").exists(),
            name_keys,
            keys,
        })
    }

    /// Adds what the issuer's older directory has.
    pub(super) fn absorb(&mut self, mut older: Self) {
        self.request_url = self.request_url.take().or(older.request_url);
        self.name_key_url = older.name_key_url.or(self.name_key_url.take());
        self.has_name_keys |= older.has_name_keys;
        self.name_keys.append(&mut older.name_keys);
        if let Some(keys) = &mut older.keys {
            self.keys.get_or_insert_default().append(keys);
        }
    }

    /// Whether it has said which name keys go with a draft.
    pub(super) fn has_name_key_of(&self, draft: &Draft) -> bool {
        self.name_keys.iter().any(|key| key.draft.key_parameter == draft.key_parameter)
    }

    /// The keys of a type, in force or not, best first. `None` if the issuer lists none.
    pub(super) fn keys_of(&self, token_type: TokenType) -> Option<Vec<&ListedKey>> {
        let is_of_type = |key: &&ListedKey| key.token_type == u64::from(token_type.number());
        let keys: Vec<_> = self.keys.as_ref()?.iter().filter(is_of_type).collect();
        // Draft -01 lists no keys, though its directory may have those of other types.
        let speaks_draft_01 = token_type == TokenType::RateLimited && self.name_key_url.is_some();
        (!keys.is_empty() || !speaks_draft_01).then_some(keys)
    }
}

impl ListedKey {
    fn parse(entry: Json<'_>) -> Option<Self> {
        let not_before = entry.get("not-before");
        // A date that cannot be read puts a key out of force, but does not withdraw it.
        let seconds =
            if not_before.exists() { not_before.unsigned().unwrap_or(u64::MAX) } else { 0 };
        Some(Self {
            token_type: entry.get("token-type").unsigned()?,
            bytes: text::from_base64url(entry.get("token-key").string()?)?,
            not_before: Duration::from_secs(seconds),
            origin: entry.get("origin").string().map(String::from),
        })
    }

    /// Whether a key of type 3 may be used for an origin.
    pub(super) fn serves(&self, origin_name: &str) -> bool {
        self.origin.as_ref().is_none_or(|own| own.eq_ignore_ascii_case(origin_name))
    }
}

/// Cloudflare's attester has each issuer's directory under the name of its host, without a port.
fn nested<'a>(root: Json<'a>, issuer_name: &str) -> Option<Json<'a>> {
    let server = ServerName::parse(issuer_name, 443);
    let under = |wanted: &str| root.members()?.find(|(name, _)| name.eq_ignore_ascii_case(wanted));
    let (_, own) = under(issuer_name).or_else(|| under(server?.host()))?;
    (!root.get("token-keys").exists()).then_some(own)
}

/// `None` for anything but a list, and for one in which nothing is a key.
fn listed_keys(list: Json<'_>) -> Option<Vec<ListedKey>> {
    let keys: Vec<_> = list.items()?.filter_map(ListedKey::parse).collect();
    (!keys.is_empty() || list.items()?.next().is_none()).then_some(keys)
}

fn is_keyless(root: Json<'_>) -> bool {
    let mut names = root.members().into_iter().flatten().map(|(name, _)| name).peekable();
    let is_of_draft_01 =
        root.get("origin-name-key-uri").exists() && !root.get("token-keys").exists();
    is_of_draft_01 || names.peek().is_some() && names.all(|name| KEYLESS_MEMBERS.contains(&name))
}
