//! An answer that is encrypted under a secret of the request's HPKE context, as in Oblivious HTTP.

use aes_gcm::aead::{self, KeyInit};
use aes_gcm::{Aes128Gcm, Aes256Gcm};
use chacha20poly1305::ChaCha20Poly1305;
use hkdf::Hkdf;
use rand_core::CryptoRng;
use sha2::Sha256;
use zeroize::Zeroizing;

use super::{Cipher, Message, PublicKey, Sealed};
use crate::{Result, error};

const NONCE_SIZE: usize = 12;

/// What opens the answer to one request.
pub struct ResponseKey {
    cipher: Cipher,
    enc: Vec<u8>,
    /// As long as the cipher's key.
    secret: Zeroizing<Vec<u8>>,
}

impl PublicKey {
    /// Like [`Self::seal`], and exports the answer's secret under `label`.
    pub fn seal_for_answer(
        &self,
        message: Message<'_>,
        label: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<(Sealed, ResponseKey)> {
        let size = if matches!(self.1, Cipher::Aes128Gcm) { 16 } else { 32 };
        let mut secret = Zeroizing::new(vec![0; size]);
        let sealed = self.seal_and_export(message, Some((label, &mut secret)), rng)?;
        let key = ResponseKey { cipher: self.1, enc: sealed.enc.clone(), secret };
        Ok((sealed, key))
    }
}

impl ResponseKey {
    /// Decrypts `response_nonce, ciphertext`.
    pub fn open(self, response: &[u8]) -> Result<Vec<u8>> {
        self.try_open(response)
            .ok_or_else(|| error!(VerificationFailed, "the issuer's answer does not decrypt"))
    }

    fn try_open(&self, response: &[u8]) -> Option<Vec<u8>> {
        let (response_nonce, ciphertext) = response.split_at_checked(self.secret.len())?;
        let hkdf = Hkdf::<Sha256>::new(Some(&[&self.enc, response_nonce].concat()), &self.secret);
        let (mut key, mut nonce) = (self.secret.clone(), [0; NONCE_SIZE]);
        hkdf.expand(b"key", &mut key).and(hkdf.expand(b"nonce", &mut nonce)).ok()?;
        match self.cipher {
            Cipher::Aes128Gcm => decrypt::<Aes128Gcm>(&key, &nonce, ciphertext),
            Cipher::Aes256Gcm => decrypt::<Aes256Gcm>(&key, &nonce, ciphertext),
            Cipher::ChaCha20Poly1305 => decrypt::<ChaCha20Poly1305>(&key, &nonce, ciphertext),
        }
    }
}

fn decrypt<A: aead::Aead + KeyInit>(
    key: &[u8],
    nonce: &[u8],
    ciphertext: &[u8],
) -> Option<Vec<u8>> {
    A::new_from_slice(key).ok()?.decrypt(nonce.try_into().ok()?, ciphertext).ok()
}
