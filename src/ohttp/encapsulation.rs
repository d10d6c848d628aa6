//! Encrypting a request to the gateway, and decrypting its response (sections 4.3 and 4.4).

use super::GatewayKey;
use crate::Result;
use crate::hpke::{Ciphers, ResponseKey, Sealed};
use crate::prelude::*;

const REQUEST_LABEL: &[u8] = b"message/bhttp request\0";
const RESPONSE_LABEL: &[u8] = b"message/bhttp response";

/// What decrypts the response to one request.
pub struct PendingAnswer(ResponseKey);

/// Gives `hdr, enc, ciphertext`, under a fresh HPKE context.
pub async fn encapsulate(
    key: &GatewayKey,
    message: &[u8],
    ciphers: &impl Ciphers,
) -> Result<(Vec<u8>, PendingAnswer)> {
    let header = [vec![key.id], key.suite.to_bytes()].concat();
    let sender = key.public.sender(&[REQUEST_LABEL, &header].concat(), ciphers).await?;
    let pending = PendingAnswer(sender.response_key(RESPONSE_LABEL));
    let Sealed { enc, payload } = sender.seal(&[], message, ciphers).await?;
    Ok(([header, enc, payload].concat(), pending))
}

impl PendingAnswer {
    /// `None` unless the gateway made `response`, for this very request.
    pub async fn open(self, response: &[u8], ciphers: &impl Ciphers) -> Option<Vec<u8>> {
        self.0.open(response, ciphers).await.ok()
    }
}
