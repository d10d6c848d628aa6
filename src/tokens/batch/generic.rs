//! "Generic Token Batch Issuance": requests of any types side by side.

use super::vector;
use crate::codec::Reader;
use crate::prelude::*;
use crate::tokens::{PendingToken, Token};
use crate::{Result, bail};

const ANSWER: &str = "the issuer's answer";

/// `TokenRequest requests<V>`. The draft's struct seems to repeat each type, but its vectors do not.
pub fn request(token_requests: &[Vec<u8>]) -> Result<Vec<u8>> {
    vector::encode(&token_requests.concat())
}

/// Takes `entries<V>`, one for each request: `0` if it was refused, or `1, token_type u16, response`.
pub async fn finalize(
    pending: Vec<PendingToken>,
    body: &[u8],
    pause: &impl AsyncFn(),
) -> Result<Vec<Token>> {
    let entries = Reader::read_all(body, ANSWER, vector::read)?;
    let responses = Reader::read_all(entries, ANSWER, |reader| {
        pending.iter().map(|token| read_entry(reader, token)).collect::<Result<Vec<_>>>()
    })?;
    let mut tokens = Vec::new();
    for (token, response) in pending.into_iter().zip(responses) {
        let Some(response) = response else { continue };
        pause().await;
        tokens.push(token.finalize(response)?);
    }
    Ok(tokens)
}

/// An entry has no length, so only the request in its place tells where it ends.
fn read_entry<'a>(reader: &mut Reader<'a>, asked: &PendingToken) -> Result<Option<&'a [u8]>> {
    match reader.u8()? {
        0 => Ok(None),
        1 if reader.u16()? == asked.token_type().number() => {
            reader.bytes(asked.response_len()).map(Some)
        }
        _ => bail!(
            Malformed,
            "{ANSWER} has an entry that is neither empty nor of the type asked for"
        ),
    }
}
