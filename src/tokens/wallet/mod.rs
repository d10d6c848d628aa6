//! What a token client stores. Each change takes one record and gives its successor, so that the
//! store can make it atomic. What comes out of a change may be used only once that is written.

mod holding;
mod nonces;
mod refill;
mod stock;

use rand_core::CryptoRng;
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

pub use self::holding::{Reservation, hold};
pub use self::refill::Refill;
pub use self::stock::{Claim, MAX_STOCK};
use super::type3::ClientKey;
use super::{Offer, TokenType};
use crate::codec::Reader;
use crate::prelude::*;
use crate::record::Record;
use crate::{Result, ensure, error, text};

/// What the names of all of a client's records begin with.
pub const PREFIX: &str = "tokens/";

/// A record with secrets in it.
pub type Secrets = Zeroizing<Vec<u8>>;

impl Offer {
    /// The name of the record that serves this offer. There is none for stock over plain HTTP,
    /// where anyone on the path could ask for it.
    pub fn record_name(&self) -> Result<Option<String>> {
        let asked = &self.challenge.token_challenge;
        let name = match self.token_type() {
            TokenType::RateLimited => format!("client-key/{}", self.request_url()?.server()),
            // What is left of a credential shows, so origins never share one.
            TokenType::Arc if asked.is_shared() => {
                format!("{}/{}", self.credential_name()?, self.origin().server())
            }
            TokenType::Arc => self.credential_name()?,
            _ if !self.origin().is_secure() => return Ok(None),
            _ => match self.extensions() {
                Some(bound) => {
                    format!("stock/{}/{}", digest(asked.as_bytes()), digest(bound.as_bytes()))
                }
                None => format!("stock/{}", digest(asked.as_bytes())),
            },
        };
        Ok(Some(format!("{PREFIX}{name}")))
    }

    /// Where a credential for several origins may lie under no origin's name. See
    /// [`Terms::reserve_unowned`](super::credential::Terms::reserve_unowned).
    pub fn unowned_record_name(&self) -> Result<Option<String>> {
        let is_shared = self.challenge.token_challenge.is_shared();
        is_shared.then(|| Ok(format!("{PREFIX}{}", self.credential_name()?))).transpose()
    }

    fn credential_name(&self) -> Result<String> {
        let context = digest(&self.terms()?.request_context);
        Ok(format!("credential/{}/{context}", self.issuer.arc_profile.name))
    }
}

fn digest(bytes: &[u8]) -> String {
    text::to_base64url(&Sha256::digest(bytes))
}

/// An origin can ask for ever new credentials, so their number has a bound.
pub fn require_room(records: usize) -> Result<()> {
    const MAX_RECORDS: usize = 10_000;
    ensure!(
        records < MAX_RECORDS,
        TooLarge,
        "the wallet is full, at {MAX_RECORDS} records: call clear()"
    );
    Ok(())
}

/// The record of a new Client Key.
pub fn new_client_key(rng: &mut impl CryptoRng) -> Secrets {
    Record::seal(&[&ClientKey::generate(rng).encode()]).into()
}

/// The Client Key in a record.
pub fn client_key(record: &[u8]) -> Result<ClientKey> {
    read(record, ClientKey::read)
}

fn read<'a, T>(record: &'a [u8], read: impl FnOnce(&mut Reader<'a>) -> Result<T>) -> Result<T> {
    let content = match Record::open(record) {
        Record::Current(content) => Reader::read_all(content, "the record", read).ok(),
        Record::Later | Record::Damaged => None,
    };
    content.ok_or_else(|| error!(Storage, "a stored record cannot be read: call clear()"))
}
