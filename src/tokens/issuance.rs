//! One exchange with an issuer or its attester, for one token or a credential.

use core::time::Duration;

use rand_core::CryptoRng;

use super::exchange::{MediaTypes, require_success};
use super::type3::{self, ClientKey};
use super::{Offer, PendingToken, Token, TokenType};
use crate::arc::{Credential, PendingCredential};
use crate::hpke::Ciphers;
use crate::http::{Request, Response};
use crate::prelude::*;
use crate::{Result, error};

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
    /// Each is good for one request.
    Tokens(Vec<Token>),
    /// Good for making tokens.
    Credential(Credential),
}

impl Offer {
    /// Starts the issuance that answers this offer, unless it needs an [order](Self::order).
    /// Type 3 needs the attester's `client_key`.
    pub async fn begin(
        &self,
        client_key: Option<&ClientKey>,
        ciphers: &impl Ciphers,
        rng: &mut impl CryptoRng,
    ) -> Result<Issuance> {
        let (challenge, token_key) = (&self.challenge.token_challenge, self.token_key()?);
        let mut headers = Vec::new();
        let (pending, body, media_types) = match challenge.token_type() {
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
            _ => {
                let (pending, body) = PendingToken::new(challenge, token_key, rng)?;
                (Pending::Token(pending), body, MediaTypes::TOKEN)
            }
        };
        let mut request = media_types.post(self.request_url()?.as_str(), body);
        let identifies_client = !headers.is_empty();
        request.headers.append(&mut headers);
        Ok(Issuance { request, identifies_client, pending })
    }
}

impl Issuance {
    /// Checks the answer to [`Self::request`].
    pub async fn finish(
        self,
        response: &Response,
        now: Duration,
        ciphers: &impl Ciphers,
    ) -> Result<Issued> {
        require_success(response, now)?;
        let token = match self.pending {
            Pending::Token(token) => token.finalize(&response.body)?,
            Pending::RateLimited(state) => state.finalize(&response.body, ciphers).await?,
            Pending::Credential(credential) => {
                return credential.finalize(&response.body).map(Issued::Credential);
            }
        };
        Ok(Issued::Tokens(vec![token]))
    }
}
