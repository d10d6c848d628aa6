//! Fills an [`Order`] (draft-ietf-privacypass-batched-tokens-07).
//!
//! A batch is seconds of work, so it awaits `pause` before each token. There the host can let other
//! work run. A batch gives all the tokens that the issuer granted or, if any check fails, none.

#[cfg(feature = "batches")]
mod amortized;
pub mod generic;
mod vector;

use core::time::Duration;

use rand_core::CryptoRng;

use super::exchange::{MediaTypes, require_success};
use super::{Batch, Form, Order, PendingToken, Token};
use crate::http::{Request, Response};
use crate::prelude::*;
use crate::{Result, error};

const GENERIC: MediaTypes = MediaTypes {
    request: "application/private-token-generic-batch-request",
    response: "application/private-token-generic-batch-response",
};
const AMORTIZED: MediaTypes = MediaTypes {
    request: "application/private-token-amortized-batch-request",
    response: "application/private-token-amortized-batch-response",
};

/// The secrets that turn an issuer's answer into tokens. Finalising uses them up.
pub struct PendingOrder(State);

enum State {
    Single(PendingToken),
    Generic(Vec<PendingToken>),
    #[cfg(feature = "batches")]
    Amortized(amortized::Pending),
}

impl Order {
    /// Blinds the tokens, and gives the request for them.
    pub async fn begin(
        &self,
        rng: &mut impl CryptoRng,
        pause: &impl AsyncFn(),
    ) -> Result<(PendingOrder, Request)> {
        let (state, body) = match self.batch {
            None => self.blind_one(rng).map(|(token, body)| (State::Single(token), body))?,
            Some(Batch { form: Form::Generic, size }) => {
                let (mut tokens, mut requests) = (Vec::new(), Vec::new());
                for _ in 0..size.get() {
                    pause().await;
                    let (token, request) = self.blind_one(rng)?;
                    tokens.push(token);
                    requests.push(request);
                }
                (State::Generic(tokens), generic::request(&requests)?)
            }
            #[cfg(feature = "batches")]
            Some(batch) => {
                let (tokens, body) = amortized::Pending::new(self, batch, rng, pause).await?;
                (State::Amortized(tokens), body)
            }
            #[cfg(not(feature = "batches"))]
            Some(_) => return Err(error!(Internal, "this wasm file has only generic batches")),
        };
        let media_types = match self.batch.map(|batch| batch.form) {
            Some(Form::Generic) => GENERIC,
            Some(Form::Amortized) => AMORTIZED,
            Some(Form::Kagi) | None => MediaTypes::TOKEN,
        };
        Ok((PendingOrder(state), media_types.post(&self.url, body)))
    }

    fn blind_one(&self, rng: &mut impl CryptoRng) -> Result<(PendingToken, Vec<u8>)> {
        PendingToken::with_extensions(&self.challenge, &self.token_key, &self.extensions, rng)
    }
}

impl PendingOrder {
    /// Checks the issuer's answer, and gives at least one token.
    pub async fn finish(
        self,
        response: &Response,
        now: Duration,
        pause: &impl AsyncFn(),
    ) -> Result<Vec<Token>> {
        require_success(response, now)?;
        let tokens = match self.0 {
            State::Single(token) => vec![token.finalize(&response.body)?],
            State::Generic(tokens) => generic::finalize(tokens, &response.body, pause).await?,
            #[cfg(feature = "batches")]
            State::Amortized(tokens) => tokens.finalize(&response.body, pause).await?,
        };
        // Cloudflare's issuer answers 206 even so.
        if tokens.is_empty() {
            let error = error!(Rejected, "the issuer refused every token of the batch");
            return Err(error
                .with_answer(response.status, None)
                .with_retry_after(response.retry_after(now)));
        }
        Ok(tokens)
    }
}
