//! An ARC credential with every nonce that it has used. They are one record, so that neither can
//! outlive the other: `credential`, and for each context its `digest[32], nonces<0..2^32-1>`.

use rand_core::CryptoRng;
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use super::{Secrets, nonces, read};
use crate::arc::Credential;
use crate::codec::Writer;
use crate::curve::{Secret, secret};
use crate::prelude::*;
use crate::record::Record;
use crate::tokens::Token;
use crate::tokens::credential::Terms;
use crate::url::ServerName;
use crate::{Result, bail};

/// No context may be forgotten while its credential lives, so a full record ends the credential.
const MAX_RECORD_SIZE: usize = 1 << 18;

/// In place of a context's digest, this begins the entry that names a credential's owner.
const OWNER: &[u8] = &[0xff; 32];

/// A credential, and each context's digest with its used nonces.
type Holding<'a> = (Credential, Vec<(&'a [u8], &'a [u8])>);

/// The right to make one token, once the record that came with it is written.
pub struct Reservation {
    credential: Credential,
    nonce: Secret<u32>,
    terms: Terms,
}

/// The record of a credential that has not been shown.
pub fn hold(credential: &Credential) -> Result<Secrets> {
    Ok(Record::seal(&[&credential.encode()?]).into())
}

impl Terms {
    /// Marks a nonce as used. `None` if the record is full, and must make way for a new credential.
    pub fn reserve(
        &self,
        record: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<Option<(Secrets, Reservation)>> {
        self.take_nonce(read_holding(record)?, record.len(), rng)
    }

    /// As [`Self::reserve`], from a record that was not stored under an origin's name. The first
    /// origin to use it becomes its owner, and any other leaves it as it is. It is neither copied
    /// nor moved, as that could not be atomic, and a second copy would use nonces again.
    pub fn reserve_unowned(
        &self,
        record: &[u8],
        origin: &ServerName,
        rng: &mut impl CryptoRng,
    ) -> Result<(Option<Secrets>, Option<Reservation>)> {
        let (origin, (credential, mut contexts)) = (origin.to_string(), read_holding(record)?);
        match contexts.iter().find(|&&(context, _)| context == OWNER) {
            Some(&(_, owner)) if owner == origin.as_bytes() => {}
            Some(_) => return Ok((Some(record.to_vec().into()), None)),
            None => contexts.push((OWNER, origin.as_bytes())),
        }
        Ok(self.take_nonce((credential, contexts), record.len(), rng)?.unzip())
    }

    fn take_nonce(
        &self,
        (credential, mut contexts): Holding<'_>,
        record_size: usize,
        rng: &mut impl CryptoRng,
    ) -> Result<Option<(Secrets, Reservation)>> {
        // Filed by context and not by limit, so that a changed limit frees no nonce.
        let digest = Sha256::digest(&self.presentation_context);
        let known = contexts.iter().position(|&(context, _)| *context == *digest);
        let used = known.map_or(&[][..], |index| contexts.swap_remove(index).1);

        let next = if self.profile.hides_nonce {
            nonces::count(used, self.limit)
        } else {
            nonces::draw(used, self.limit, rng)
        };
        let Some((nonce, used)) = next else {
            bail!(
                RateLimited,
                "the credential's {} tokens for this context are used up",
                self.limit
            );
        };
        if record_size > MAX_RECORD_SIZE {
            return Ok(None);
        }

        let mut entries = Zeroizing::new(Vec::with_capacity(record_size));
        for (context, used) in contexts.into_iter().chain([(&digest[..], &used[..])]) {
            entries.put(context);
            entries.put_opaque::<4>("the used nonces", used)?;
        }
        let record = Record::seal(&[&credential.encode()?, &entries]).into();
        Ok(Some((record, Reservation { credential, nonce: secret(nonce), terms: self.clone() })))
    }
}

fn read_holding(record: &[u8]) -> Result<Holding<'_>> {
    read(record, |reader| {
        let credential = Credential::read(reader)?;
        Ok((credential, reader.items(|entry| Ok((entry.bytes(32)?, entry.opaque::<4>()?)))?))
    })
}

impl Reservation {
    /// Makes the token.
    pub fn redeem(self, rng: &mut impl CryptoRng) -> Result<Token> {
        self.terms.token(&self.credential, **self.nonce, rng)
    }
}
