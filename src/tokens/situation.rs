//! The request that a challenge came back to.

use core::time::Duration;

use crate::url::{HttpUrl, ServerName};
use crate::{Result, ensure};

/// A chain of redirects must not drain the wallet.
const MAX_TOKENS_PER_REQUEST: usize = 4;

/// Where and when a header arrived.
#[derive(Clone, Debug)]
pub struct Situation {
    /// The URL that sent it.
    pub origin: HttpUrl,
    /// The server of the page that the user sees, if there is one.
    pub page: Option<ServerName>,
    /// From the Unix epoch.
    pub time: Duration,
    /// Whether the token goes in quotes. `None` writes it as its challenge was written.
    pub quotes_token: Option<bool>,
}

impl Situation {
    /// Whether a request may have another token, after those that went to the URLs in `answered`.
    /// Only a redirect earns one: a second challenge from one URL is a refusal.
    pub fn require_unanswered(&self, answered: &[HttpUrl]) -> Result<()> {
        let is_same = |url: &HttpUrl| {
            url.as_str().split('#').next() == self.origin.as_str().split('#').next()
        };
        ensure!(
            !answered.iter().any(is_same),
            Rejected,
            "the origin answered its token with a 401"
        );
        ensure!(
            answered.len() < MAX_TOKENS_PER_REQUEST,
            Policy,
            "one request and its redirects get at most {MAX_TOKENS_PER_REQUEST} tokens"
        );
        Ok(())
    }
}
