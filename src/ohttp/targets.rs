//! What may be asked through a gateway, which reads and can change all that it carries.

use super::bhttp::Request;
use crate::error::Quoted;
use crate::prelude::*;
use crate::url::HttpUrl;
use crate::{Result, ensure};

/// Parts of the paths and media types by which aggregators, issuers and gateways serve their keys.
const KEY_PATHS: [&str; 5] =
    ["hpke_config", "token-issuer-directory", "ohttp-gateway", "ohttp-keys", "ohttp-configs"];
const KEY_MEDIA_TYPES: [&str; 4] =
    ["hpke-config", "token-issuer-directory", "issuer-name-key", "ohttp-keys"];

/// The origins that may be asked.
pub struct Targets(Vec<HttpUrl>);

impl Targets {
    /// Only the origin of each URL counts.
    pub fn new(origins: Vec<HttpUrl>) -> Result<Self> {
        ensure!(!origins.is_empty(), InvalidArgument, "targets must name at least one origin");
        Ok(Self(origins))
    }

    /// Refuses a request to another origin, and one for keys: a gateway that answered with its own
    /// could read every measurement, or mark every token.
    pub fn admit(&self, request: &Request) -> Result<()> {
        ensure!(
            !asks_for_keys(request),
            Policy,
            "keys are never fetched through a gateway, which could put in its own: give the \
             oblivious fetch to a task as uploadFetch, not as fetch"
        );
        ensure!(
            self.0.iter().any(|target| target.has_origin_of(&request.url)),
            Policy,
            "{} is not among the oblivious fetch's targets",
            Quoted(request.url.origin())
        );
        Ok(())
    }
}

fn asks_for_keys(Request { url, headers, .. }: &Request) -> bool {
    let path = url.path().split(['?', '#']).next().unwrap_or_default();
    let accepts = |part: &&str| {
        let has_part = |value: &str| {
            let mut windows = value.as_bytes().windows(part.len());
            windows.any(|window| window.eq_ignore_ascii_case(part.as_bytes()))
        };
        headers.iter().any(|(name, value)| name == "accept" && has_part(value))
    };
    KEY_PATHS.iter().any(|end| path.ends_with(end)) || KEY_MEDIA_TYPES.iter().any(accepts)
}
