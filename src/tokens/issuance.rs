//! One exchange with an issuer or its attester, whatever the token's type.

use rand_core::CryptoRng;

use super::type3::{self, ClientKey};
use super::{KeyId, Offer, Token, TokenChallenge, TokenInput, TokenType, type1, type2};
use crate::arc::{Credential, PendingCredential};
use crate::hpke::Ciphers;
use crate::http::{Request, Response};
use crate::prelude::*;
use crate::{Result, bail, error};

/// The secrets that turn an issuer's answer into a token. Finalising uses them up.
pub struct PendingToken(State);

enum State {
    Voprf(Box<type1::State>),
    BlindRsa(type2::State),
}

/// An issuance over HTTP.
pub struct Issuance {
    /// What to send.
    pub request: Request,
    /// Its headers have the Client Key, which is for the attester alone.
    pub identifies_client: bool,
    pending: Pending,
}

enum Pending {
    Token(PendingToken),
    RateLimited(type3::State),
    Credential(Box<PendingCredential>),
}

/// What an issuance yields.
pub enum Issued {
    /// Good for one request.
    Token(Token),
    /// Good for making tokens.
    Credential(Credential),
}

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
    const CREDENTIAL: Self = Self {
        request: "application/private-credential-request",
        response: "application/private-credential-response",
    };
}

impl PendingToken {
    /// Starts an issuance of type 1 or 2. Returns the encoded `TokenRequest` too.
    pub fn new(
        challenge: &TokenChallenge,
        token_key: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Vec<u8>)> {
        let (token_type, key_id) = (challenge.token_type(), KeyId::of(token_key));
        let input = TokenInput::random(challenge, key_id, rng);
        let (state, blinded) = match token_type {
            TokenType::Voprf => type1::State::new(input, token_key, rng)
                .map(|(state, blinded)| (State::Voprf(Box::new(state)), blinded))?,
            TokenType::BlindRsa => type2::State::new(input, token_key, &[], rng)
                .map(|(state, blinded)| (State::BlindRsa(state), blinded))?,
            TokenType::RateLimited | TokenType::Arc => {
                bail!(Unsupported, "this token type needs stored secrets: use createTokenClient")
            }
        };
        Ok((Self(state), token_type.request(key_id, &blinded)))
    }

    /// Checks a `TokenResponse` and makes the token.
    pub fn finalize(self, token_response: &[u8]) -> Result<Token> {
        match self.0 {
            State::Voprf(state) => state.finalize(token_response),
            State::BlindRsa(state) => state.finalize(token_response),
        }
    }
}

impl Offer {
    /// Starts the issuance that answers this offer. Type 3 needs the attester's `client_key`.
    pub async fn begin(
        &self,
        client_key: Option<&ClientKey>,
        ciphers: &impl Ciphers,
        rng: &mut impl CryptoRng,
    ) -> Result<Issuance> {
        let (challenge, token_key) = (&self.challenge.token_challenge, self.token_key()?);
        let mut headers = Vec::new();
        let (pending, body, media_types) = match challenge.token_type() {
            TokenType::Voprf | TokenType::BlindRsa => {
                let (pending, body) = PendingToken::new(challenge, token_key, rng)?;
                (Pending::Token(pending), body, MediaTypes::TOKEN)
            }
            TokenType::RateLimited => {
                let client_key = client_key.ok_or_else(|| error!(Internal, "no Client Key"))?;
                let (name_key, origin_name) = (self.name_key()?, self.origin_name());
                let inputs =
                    type3::Inputs { challenge, token_key, name_key, origin_name, client_key };
                let (state, outgoing) = type3::State::new(&inputs, ciphers, rng).await?;
                let prefix = &self.issuer.header_prefix;
                headers
                    .extend(outgoing.headers.map(|(name, value)| ([prefix, name].concat(), value)));
                (Pending::RateLimited(state), outgoing.body, name_key.draft.media_types)
            }
            TokenType::Arc => {
                let (pending, body) = self.terms()?.request(rng)?;
                (Pending::Credential(Box::new(pending)), body, MediaTypes::CREDENTIAL)
            }
        };
        headers.push(("accept".into(), media_types.response.into()));
        headers.push(("content-type".into(), media_types.request.into()));
        let url = self.request_url()?.as_str().into();
        Ok(Issuance {
            request: Request { method: "POST", url, headers, body: Some(body) },
            identifies_client: challenge.token_type() == TokenType::RateLimited,
            pending,
        })
    }
}

impl Issuance {
    /// Checks the answer to [`Self::request`].
    pub async fn finish(self, response: &Response, ciphers: &impl Ciphers) -> Result<Issued> {
        require_success(response)?;
        match self.pending {
            Pending::Token(token) => token.finalize(&response.body).map(Issued::Token),
            Pending::RateLimited(state) => {
                state.finalize(&response.body, ciphers).await.map(Issued::Token)
            }
            Pending::Credential(credential) => {
                credential.finalize(&response.body).map(Issued::Credential)
            }
        }
    }
}

fn require_success(response: &Response) -> Result<()> {
    let status = response.status;
    let cure = match status {
        _ if response.is_success() => return Ok(()),
        429 => {
            let error =
                error!(RateLimited, "the issuer gives this client no more tokens for now (429)");
            return Err(error.with_answer(status, None));
        }
        // A browser shows a redirect that was not followed as status 0.
        0 | 300..=399 => "; attestation headers follow no redirect, so give the final requestUrl",
        401 | 403 => "; check the attestation in this issuer's headers, and the token key",
        400 | 422 => "; it may no longer have the key, or for ARC have another arcProfile",
        _ => "",
    };
    let error =
        error!(Rejected, "the issuer answered the token request with status {status}{cure}");
    Err(error.with_answer(status, None))
}
