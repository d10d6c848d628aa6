//! The caller's word on one issuer.

use super::directory::{OLDER_PATH, WELL_KNOWN_PATH};
use super::{Batch, Extensions};
use crate::arc::{Limit, Profile};
use crate::error::Quoted;
use crate::prelude::*;
use crate::url::{HttpUrl, ServerName};
use crate::{Result, ensure, error, text};

/// An issuer that the caller trusts.
#[derive(Clone, Debug)]
pub struct Issuer {
    /// The name that challenges use.
    pub name: String,
    /// Where its directory is, if not at a well-known path of its name.
    pub directory: Option<HttpUrl>,
    /// Where token requests go, whatever the directory says.
    pub request_url: Option<HttpUrl>,
    /// The only token keys to accept, whatever the directory says. Type 3's name keys may be
    /// among them.
    pub pinned_keys: Option<Vec<Vec<u8>>>,
    /// How it issues several tokens at once, if it does.
    pub batch: Option<Batch>,
    /// The public metadata of its tokens of type 0xDA7A.
    pub extensions: Extensions,
    /// What the names of type 3's headers begin with.
    pub header_prefix: String,
    /// Its variant of ARC.
    pub arc_profile: &'static Profile,
    /// The limits that its ARC challenges may have.
    pub arc_limits: ArcLimits,
}

/// A limit that few clients are given marks them, so the caller can bound it.
#[derive(Clone, Copy, Debug, Default)]
pub struct ArcLimits {
    /// The least to accept.
    pub min: Option<Limit>,
    /// The most to accept.
    pub max: Option<Limit>,
    /// For a challenge that states none.
    pub default: Option<Limit>,
}

impl Issuer {
    /// Where its directory may be, best first: RFC 9578's path, and then that of earlier drafts.
    /// A challenge has no say in this.
    pub fn directory_urls(&self) -> Result<Vec<HttpUrl>> {
        let first = self.directory.clone().map_or_else(|| self.well_known_url(), Ok)?;
        let older = text::split(first.as_str(), WELL_KNOWN_PATH)
            .and_then(|(before, after)| HttpUrl::parse(&[before, OLDER_PATH, after].concat()).ok());
        Ok([first].into_iter().chain(older).collect())
    }

    fn well_known_url(&self) -> Result<HttpUrl> {
        let server = ServerName::parse(&self.name, 443).ok_or_else(|| {
            error!(InvalidArgument, "the issuer name {} is not host[:port]", Quoted(&self.name))
        })?;
        HttpUrl::parse(&format!("https://{server}{WELL_KNOWN_PATH}"))
    }
}

impl ArcLimits {
    /// The limit to use for a challenge that states `stated`.
    pub(super) fn settle(self, stated: Option<Limit>) -> Result<Limit> {
        let limit = stated.or(self.default).ok_or_else(|| {
            error!(Unsupported, "the ARC challenge has no rate-limit: give arcLimits.default")
        })?;
        ensure!(
            self.min.is_none_or(|min| min <= limit) && self.max.is_none_or(|max| limit <= max),
            Policy,
            "the challenge's rate-limit, {limit}, is outside arcLimits"
        );
        Ok(limit)
    }
}
