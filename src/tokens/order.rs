//! What few pages ask of an issuer: a batch, or a token of type 5, 0xF91A or 0xDA7A. The `batch`
//! module fills such an order. It is in a wasm file of its own, so an order can travel as bytes.
//! `veilkit/tokens/type2` has that module built in, and orders all its tokens.

use super::{Batch, BatchSize, Extensions, Form, ONLY_TYPE_2, Offer, TokenChallenge, TokenType};
use crate::Result;
use crate::codec::{Reader, Writer};
use crate::prelude::*;

/// All that it takes to have tokens issued.
#[derive(Clone, Debug)]
pub struct Order {
    /// What they will answer.
    pub challenge: TokenChallenge,
    /// The issuer's key.
    pub token_key: Vec<u8>,
    /// What type 0xDA7A binds into them.
    pub extensions: Extensions,
    /// `None` asks for one token, as RFC 9578 does.
    pub batch: Option<Batch>,
    /// Where the request goes.
    pub url: String,
}

impl Offer {
    /// The batch in which this offer's tokens are asked for, if they are.
    pub fn batch(&self) -> Option<Batch> {
        match self.issuer.batch {
            Some(batch) if self.is_ahead() => Some(batch),
            Some(Batch { form: Form::Kagi, .. }) if self.token_type().is_voprf() => {
                Some(Batch::KAGI_SINGLE)
            }
            _ => None,
        }
    }

    /// How many tokens one request asks for.
    pub fn request_size(&self) -> usize {
        self.batch().map_or(1, |batch| batch.size.as_usize())
    }

    /// Whether its type needs the wasm for batches, which the caller has shown no sign of shipping.
    pub(super) fn is_last_resort(&self) -> bool {
        use TokenType::{EarlyRistretto, PublicMetadata, Ristretto};
        matches!(self.token_type(), Ristretto | EarlyRistretto | PublicMetadata)
            && self.issuer.batch.is_none()
            && self.issuer.extensions == Extensions::default()
    }

    /// The order that answers this offer. `None` if [`Self::begin`] does.
    pub fn order(&self) -> Result<Option<Order>> {
        let order = Order::new(&self.challenge.token_challenge, self.token_key()?, self.batch());
        let Some(order) = order else { return Ok(None) };
        let url = self.request_url()?.as_str().into();
        Ok(Some(Order { extensions: self.issuer.extensions.clone(), url, ..order }))
    }
}

impl Order {
    /// An order without metadata or a URL. `None` for what needs no order.
    pub fn new(challenge: &TokenChallenge, token_key: &[u8], batch: Option<Batch>) -> Option<Self> {
        let batch = match challenge.token_type() {
            _ if ONLY_TYPE_2 => batch,
            TokenType::Voprf | TokenType::BlindRsa => Some(batch?),
            TokenType::Ristretto | TokenType::PublicMetadata => batch,
            // No draft has a request for one token of this type.
            TokenType::EarlyRistretto => batch.or(Some(Batch::KAGI_SINGLE)),
            TokenType::RateLimited | TokenType::Arc => return None,
        };
        Some(Self {
            challenge: challenge.clone(),
            token_key: token_key.into(),
            extensions: Extensions::default(),
            batch,
            url: String::new(),
        })
    }

    /// `form u8, size u16`, and then the other fields behind their lengths. No batch has size 0.
    pub fn encode(&self) -> Result<Vec<u8>> {
        let mut out = vec![self.batch.map_or(0, |batch| batch.form as u8)];
        out.put(self.batch.map_or([0; 2], |batch| batch.size.to_be_bytes()));
        let Self { challenge, token_key, extensions, url, .. } = self;
        for field in [challenge.as_bytes(), token_key, extensions.as_bytes(), url.as_bytes()] {
            out.put_opaque::<4>("a field of the order", field)?;
        }
        Ok(out)
    }

    /// Reads what [`Self::encode`] wrote.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        Reader::read_all(bytes, "the order", |reader| {
            let (form, size) = (Form::ALL.get(usize::from(reader.u8()?)), reader.u16()?);
            Ok(Self {
                batch: form
                    .zip(BatchSize::new(size.into()))
                    .map(|(&(form, _), size)| Batch { form, size }),
                challenge: TokenChallenge::decode(reader.opaque::<4>()?)?,
                token_key: reader.opaque::<4>()?.into(),
                extensions: Extensions(reader.opaque::<4>()?.into()),
                url: str::from_utf8(reader.opaque::<4>()?).unwrap_or_default().into(),
            })
        })
    }
}
