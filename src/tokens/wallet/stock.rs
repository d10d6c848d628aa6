//! Tokens of types 1 and 2 that were issued ahead for one challenge: each `token<0..2^16-1>`.

use zeroize::Zeroizing;

use super::{Secrets, read};
use crate::Result;
use crate::codec::{Reader, Writer};
use crate::prelude::*;
use crate::record::Record;
use crate::tokens::{KeyId, Offer, Token, TokenType};

/// The most tokens that can be asked for ahead.
pub const MAX_STOCK: u64 = 1000;

impl Offer {
    /// Whether the same challenge can come again, and its tokens need nothing more than issuing.
    pub fn can_be_prefetched(&self) -> bool {
        matches!(self.token_type(), TokenType::Voprf | TokenType::BlindRsa)
            && self.challenge.token_challenge.redemption_context.is_empty()
    }

    /// Takes out the oldest token that answers this offer, if there is one.
    pub fn spend(&self, record: &[u8]) -> Result<(Option<Secrets>, Option<Token>)> {
        let mut tokens = self.stock(Some(record))?;
        let taken = tokens.iter().position(self.answers()).map(|index| tokens.remove(index));
        Ok((to_record(&tokens)?, taken.map(|token| Token::from_parts(&[token]))))
    }

    /// Adds a token, if one is given, and counts those that answer this offer.
    pub fn restock(
        &self,
        record: Option<&[u8]>,
        token: Option<&Token>,
    ) -> Result<(Option<Secrets>, usize)> {
        let mut tokens = self.stock(record)?;
        tokens.extend(token.map(Token::as_bytes));
        Ok((to_record(&tokens)?, tokens.iter().filter(|token| self.answers()(token)).count()))
    }

    /// The stored tokens, less those whose key is withdrawn. Where nobody lists keys, that is any
    /// but the challenge's.
    fn stock<'a>(&self, record: Option<&'a [u8]>) -> Result<Vec<&'a [u8]>> {
        let Some(record) = record else { return Ok(Vec::new()) };
        let mut tokens = read(record, |reader| reader.items(Reader::opaque::<2>))?;
        let keys = self.vouched_keys().or_else(|| Some(vec![self.challenge.token_key.as_deref()?]));
        if let Some(keys) = keys {
            let in_force: Vec<_> = keys.into_iter().map(KeyId::of).collect();
            tokens.retain(|token| in_force.iter().any(|key| key.is_in(token)));
        }
        Ok(tokens)
    }

    /// An origin that names a key may not take another.
    fn answers(&self) -> impl Fn(&&[u8]) -> bool {
        let named = self.challenge.token_key.as_deref().map(KeyId::of);
        move |token| named.is_none_or(|key| key.is_in(token))
    }
}

fn to_record(tokens: &[&[u8]]) -> Result<Option<Secrets>> {
    let size = tokens.iter().map(|token| 2 + token.len()).sum();
    let mut content = Zeroizing::new(Vec::with_capacity(size));
    tokens.iter().try_for_each(|token| content.put_opaque::<2>("a token", token))?;
    Ok((size > 0).then(|| Record::seal(&[&content]).into()))
}
