//! "Amortized Privately Verifiable Token Batch Issuance": many elements under one proof.
//!
//! Kagi's form has the two-byte lengths of draft -02, and travels as base64url text. Its issuer may
//! answer only the first elements, and then proves only those.

use rand_core::CryptoRng;

use super::vector;
use crate::codec::{Reader, Writer};
use crate::prelude::*;
use crate::tokens::voprf::{Blinded, Finalizer, Key, P384, Proof, Ristretto255, Suite};
use crate::tokens::{Batch, Form, KeyId, Order, Token, TokenInput, TokenType};
use crate::{Result, ensure, error, text};

const ANSWER: &str = "the issuer's answer";

/// A batch on either curve.
pub(super) enum Pending {
    P384(Amortized<P384>),
    Ristretto(Amortized<Ristretto255>),
}

impl Pending {
    pub(super) async fn new(
        order: &Order,
        batch: Batch,
        rng: &mut impl CryptoRng,
        pause: &impl AsyncFn(),
    ) -> Result<(Self, Vec<u8>)> {
        if order.challenge.token_type() == TokenType::Voprf {
            let (tokens, request) = Amortized::new(order, batch, rng, pause).await?;
            Ok((Self::P384(tokens), request))
        } else {
            let (tokens, request) = Amortized::new(order, batch, rng, pause).await?;
            Ok((Self::Ristretto(tokens), request))
        }
    }

    pub(super) async fn finalize(self, body: &[u8], pause: &impl AsyncFn()) -> Result<Vec<Token>> {
        match self {
            Self::P384(tokens) => tokens.finalize(body, pause).await,
            Self::Ristretto(tokens) => tokens.finalize(body, pause).await,
        }
    }
}

pub(super) struct Amortized<S: Suite> {
    is_kagi: bool,
    key: Key<S>,
    tokens: Vec<Blinded<S>>,
}

impl<S: Suite> Amortized<S> {
    /// Also gives the request: `token_type u16, truncated_token_key_id u8, blinded_elements<V>`.
    async fn new(
        order: &Order,
        batch: Batch,
        rng: &mut impl CryptoRng,
        pause: &impl AsyncFn(),
    ) -> Result<(Self, Vec<u8>)> {
        let (key, key_id) = (Key::decode(&order.token_key)?, KeyId::of(&order.token_key));
        let (mut tokens, mut elements) = (Vec::new(), Vec::new());
        for _ in 0..batch.size.get() {
            pause().await;
            let token = Blinded::new(TokenInput::random(&order.challenge, key_id, rng), rng);
            elements.put(&token.encoded);
            tokens.push(token);
        }

        let is_kagi = batch.form == Form::Kagi;
        let mut request = order.challenge.token_type().request(key_id, &[]);
        if is_kagi {
            request.put_opaque::<2>("the batch", &elements)?;
            request = text::to_padded_base64url(&request).into_bytes();
        } else {
            request.put(vector::encode(&elements)?);
        }
        Ok((Self { is_kagi, key, tokens }, request))
    }

    /// Takes `evaluated_elements<V>, proof[Ns + Ns]`.
    async fn finalize(self, body: &[u8], pause: &impl AsyncFn()) -> Result<Vec<Token>> {
        let body = if self.is_kagi { &from_text(body)? } else { body };
        let (elements, proof) = Reader::read_all(body, ANSWER, |reader| {
            let elements = if self.is_kagi { reader.opaque::<2>()? } else { vector::read(reader)? };
            Ok((elements.chunks(S::ELEMENT_LEN), Proof::read(reader)?))
        })?;
        let (given, asked) = (elements.len(), self.tokens.len());
        ensure!(
            given == asked || self.is_kagi && (1..asked).contains(&given),
            Malformed,
            "{ANSWER} has {given} elements for {asked} tokens"
        );

        let mut finalizer = Finalizer::new(&self.key, proof);
        for (token, evaluated) in self.tokens.into_iter().zip(elements) {
            pause().await;
            finalizer.unblind(token, evaluated)?;
        }
        finalizer.verify()
    }
}

fn from_text(body: &[u8]) -> Result<Vec<u8>> {
    let decoded = str::from_utf8(body.trim_ascii()).ok().and_then(text::from_base64url);
    decoded.ok_or_else(|| error!(Malformed, "{ANSWER} is not base64url, as Kagi's form has it"))
}
