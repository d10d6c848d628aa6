//! An answer that is encrypted under a secret of the request's HPKE context, as in Oblivious HTTP.

use super::{AeadKey, Cipher, Ciphers, NONCE_SIZE, Sender, expand, extract};
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::{Result, error};

/// What opens the answer to one request.
pub struct ResponseKey {
    cipher: Cipher,
    enc: Vec<u8>,
    /// As long as the cipher's key.
    secret: SecretVec,
}

impl Sender {
    /// Exports the answer's secret under `label`.
    pub fn response_key(&self, label: &[u8]) -> ResponseKey {
        let cipher = self.key.cipher;
        ResponseKey { cipher, enc: self.enc.clone(), secret: self.export(label, cipher.key_size()) }
    }
}

impl ResponseKey {
    /// Decrypts `response_nonce, ciphertext`.
    pub async fn open(self, response: &[u8], ciphers: &impl Ciphers) -> Result<Vec<u8>> {
        let failure = || error!(VerificationFailed, "the issuer's answer does not decrypt");
        let Self { cipher, enc, secret } = &self;
        let (response_nonce, ciphertext) =
            response.split_at_checked(secret.len()).ok_or_else(failure)?;
        let prk = extract(&[enc, response_nonce].concat(), secret);
        let (key, nonce) =
            (expand(&prk, &[b"key"], secret.len()), expand(&prk, &[b"nonce"], NONCE_SIZE));
        ciphers
            .decrypt(&AeadKey { cipher: *cipher, key, nonce }, ciphertext)
            .await
            .ok_or_else(failure)
    }
}
