//! One exchange with an issuer (RFC 9578), whatever the token's type.

use rand_core::CryptoRng;

use super::{Token, TokenChallenge, TokenType, type2};
use crate::http::{Request, Response};
use crate::url::HttpUrl;
use crate::{Error, ErrorKind, Result, bail};

/// The secrets that turn an issuer's answer into a token. Finalising uses them up.
pub struct PendingToken(State);

enum State {
    BlindRsa(type2::State),
}

impl PendingToken {
    /// Starts an issuance. Returns the encoded `TokenRequest` too.
    pub fn new(
        challenge: &TokenChallenge,
        token_key: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Vec<u8>)> {
        match challenge.token_type() {
            TokenType::BlindRsa => {
                let (state, request) = type2::State::new(challenge, token_key, rng)?;
                Ok((Self(State::BlindRsa(state)), request))
            }
        }
    }

    /// The HTTP request that carries a `TokenRequest`.
    pub fn http_request(url: &HttpUrl, token_request: Vec<u8>) -> Request {
        Request {
            method: "POST",
            url: url.as_str().into(),
            headers: vec![
                ("accept", "application/private-token-response".into()),
                ("content-type", "application/private-token-request".into()),
            ],
            body: Some(token_request),
        }
    }

    /// Checks a `TokenResponse` and makes the token.
    pub fn finalize(self, token_response: &[u8]) -> Result<Token> {
        match self.0 {
            State::BlindRsa(state) => state.finalize(token_response),
        }
    }

    /// Like [`Self::finalize`], from the answer to [`Self::http_request`].
    pub fn finalize_http(self, response: &Response) -> Result<Token> {
        let status = response.status;
        let cure = match status {
            _ if response.is_success() => return self.finalize(&response.body),
            429 => bail!(RateLimited, "the issuer gives this client no more tokens for now (429)"),
            // A browser shows a redirect that was not followed as status 0.
            0 | 300..=399 => {
                "; attestation headers follow no redirect, so give the final requestUrl"
            }
            401 | 403 => "; check the attestation in this issuer's headers",
            422 => "; it may no longer have the key",
            _ => "",
        };
        Err(Error::new(
            ErrorKind::Rejected { status, problem: None },
            format_args!("the issuer answered the token request with status {status}{cure}"),
        ))
    }
}
