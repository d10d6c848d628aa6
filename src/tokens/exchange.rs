//! The HTTP around every request for tokens.

use core::time::Duration;

use crate::http::{Request, Response};
use crate::prelude::*;
use crate::{Result, error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct MediaTypes {
    pub request: &'static str,
    pub response: &'static str,
}

impl MediaTypes {
    pub(super) const TOKEN: Self = Self {
        request: "application/private-token-request",
        response: "application/private-token-response",
    };
    pub(super) const CREDENTIAL: Self = Self {
        request: "application/private-credential-request",
        response: "application/private-credential-response",
    };

    pub(super) fn post(self, url: &str, body: Vec<u8>) -> Request {
        let headers = vec![
            ("accept".into(), self.response.into()),
            ("content-type".into(), self.request.into()),
        ];
        Request { method: "POST", url: url.into(), headers, body: Some(body) }
    }
}

/// Explains an issuer's refusal.
pub(super) fn require_success(response: &Response, now: Duration) -> Result<()> {
    let status = response.status;
    let rejected =
        |cure| error!(Rejected, "the issuer answered the token request with status {status}{cure}");
    let error = match status {
        _ if response.is_success() => return Ok(()),
        429 => error!(RateLimited, "the issuer gives this client no more tokens for now (429)"),
        // A browser shows a redirect that was not followed as status 0.
        0 | 300..=399 => {
            rejected("; attestation headers follow no redirect, so give the final requestUrl")
        }
        401 | 403 => {
            rejected("; check the attestation in this issuer's headers, and the token key")
        }
        400 | 422 => rejected(
            "; it may no longer have the key, or want a smaller batch or another arcProfile",
        ),
        415 => rejected("; it may not know this form of batch"),
        _ => rejected(""),
    };
    Err(error.with_answer(status, None).with_retry_after(response.retry_after(now)))
}
