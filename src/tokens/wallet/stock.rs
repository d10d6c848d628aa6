//! Tokens that were issued ahead for one challenge: each `token<0..2^16-1>`. While a prefetch runs,
//! its claim is among them.

use zeroize::Zeroizing;

use super::{Secrets, read};
use crate::Result;
use crate::codec::{Reader, Writer};
use crate::prelude::*;
use crate::record::Record;
use crate::tokens::{KeyId, Offer, Token};

/// The most tokens that can be asked for ahead.
pub const MAX_STOCK: u64 = 1000;
/// A page that closes leaves its claim behind, so the oldest make way.
const MAX_CLAIMS: usize = 64;

/// The mark of one prefetch in the record that it fills. Clearing the wallet takes the mark away, and
/// so tells the prefetch in any tab, in the very step that would have stored its tokens.
#[derive(Clone, Copy)]
pub struct Claim(pub [u8; Self::LEN]);

impl Claim {
    /// No token is as short.
    const LEN: usize = 16;

    /// Puts the claim into a record.
    pub fn stake(&self, record: Option<&[u8]>) -> Result<Option<Secrets>> {
        let mut entries = entries(record)?;
        if entries.iter().filter(|entry| is_claim(entry)).count() >= MAX_CLAIMS {
            entries.iter().position(|entry| is_claim(entry)).map(|oldest| entries.remove(oldest));
        }
        entries.push(&self.0);
        to_record(&entries)
    }

    /// Takes it out again.
    pub fn release(&self, record: Option<&[u8]>) -> Result<Option<Secrets>> {
        let mut entries = entries(record)?;
        entries.retain(|entry| *entry != self.0);
        to_record(&entries)
    }
}

impl Offer {
    /// Takes out the oldest token that answers this offer, if there is one.
    pub fn spend(&self, record: &[u8]) -> Result<(Option<Secrets>, Option<Token>)> {
        let mut entries = self.stock(Some(record))?;
        let taken = entries.iter().position(self.answers()).map(|index| entries.remove(index));
        Ok((to_record(&entries)?, taken.map(|token| Token::from_parts(&[token]))))
    }

    /// Adds tokens, and counts those that answer this offer. It does neither once `claim` is gone.
    pub fn restock(
        &self,
        record: Option<&[u8]>,
        claim: &Claim,
        tokens: &[Token],
    ) -> Result<(Option<Secrets>, Option<usize>)> {
        let mut entries = self.stock(record)?;
        let count = entries.contains(&&claim.0[..]).then(|| {
            entries.extend(tokens.iter().map(Token::as_bytes));
            entries.iter().copied().filter(self.answers()).count()
        });
        Ok((to_record(&entries)?, count))
    }

    /// A record's entries, less the tokens whose key the pins or the directory no longer list.
    /// Neither the challenge nor the clock has a say in that.
    fn stock<'a>(&self, record: Option<&'a [u8]>) -> Result<Vec<&'a [u8]>> {
        let mut entries = entries(record)?;
        if let Some(keys) = self.listed_keys() {
            let listed: Vec<_> = keys.into_iter().map(KeyId::of).collect();
            entries.retain(|entry| is_claim(entry) || listed.iter().any(|key| key.is_in(entry)));
        }
        Ok(entries)
    }

    /// An origin that names a key may not take another.
    fn answers(&self) -> impl Fn(&&[u8]) -> bool {
        let named = self.challenge.token_key.as_deref().map(KeyId::of);
        move |entry| !is_claim(entry) && named.is_none_or(|key| key.is_in(entry))
    }
}

fn is_claim(entry: &[u8]) -> bool {
    entry.len() == Claim::LEN
}

fn entries(record: Option<&[u8]>) -> Result<Vec<&[u8]>> {
    record.map_or(Ok(Vec::new()), |record| read(record, |reader| reader.items(Reader::opaque::<2>)))
}

fn to_record(entries: &[&[u8]]) -> Result<Option<Secrets>> {
    let size = entries.iter().map(|entry| 2 + entry.len()).sum();
    let mut content = Zeroizing::new(Vec::with_capacity(size));
    entries.iter().try_for_each(|entry| content.put_opaque::<2>("a token", entry))?;
    Ok((size > 0).then(|| Record::seal(&[&content]).into()))
}
