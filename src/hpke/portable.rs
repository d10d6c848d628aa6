//! [`Ciphers`](super::Ciphers)' operations in Rust, for where WebCrypto is missing or lacks one.

use aes_gcm::aead::{Aead, KeyInit, Payload};
use aes_gcm::{Aes128Gcm, Aes256Gcm};
use chacha20poly1305::ChaCha20Poly1305;
use p256::elliptic_curve::Generate;
use p256::elliptic_curve::sec1::ToSec1Point;
use rand_core::CryptoRng;

use super::{AeadKey, Agreement, Cipher, Kem};
use crate::prelude::*;

/// Whether to encrypt or to decrypt.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Direction {
    Encrypt,
    Decrypt,
}

/// See [`Ciphers::agree`](super::Ciphers::agree).
pub fn agree(kem: Kem, recipient: &[u8], rng: &mut impl CryptoRng) -> Option<Agreement> {
    let (enc, secret) = match kem {
        Kem::X25519 => {
            let recipient = x25519_dalek::PublicKey::from(<[u8; 32]>::try_from(recipient).ok()?);
            let own = x25519_dalek::EphemeralSecret::random_from_rng(rng);
            let enc = x25519_dalek::PublicKey::from(&own);
            (enc.as_bytes().to_vec(), own.diffie_hellman(&recipient).as_bytes().to_vec())
        }
        // It has a wasm file of its own.
        Kem::XWing => return None,
        Kem::P256 => {
            let recipient = p256::PublicKey::from_sec1_bytes(recipient).ok()?;
            let own = p256::ecdh::EphemeralSecret::generate_from_rng(rng);
            let enc = own.public_key().to_sec1_point(false);
            (enc.as_bytes().to_vec(), own.diffie_hellman(&recipient).raw_secret_bytes().to_vec())
        }
    };
    Some(Agreement { enc, secret: secret.into() })
}

/// `None` if a tag is wrong.
pub fn apply(direction: Direction, key: &AeadKey, aad: &[u8], msg: &[u8]) -> Option<Vec<u8>> {
    let with = match key.cipher {
        Cipher::Aes128Gcm => apply_with::<Aes128Gcm>,
        Cipher::Aes256Gcm => apply_with::<Aes256Gcm>,
        Cipher::ChaCha20Poly1305 => apply_with::<ChaCha20Poly1305>,
    };
    with(direction, key, Payload { msg, aad })
}

fn apply_with<A: Aead + KeyInit>(
    direction: Direction,
    AeadKey { key, nonce, .. }: &AeadKey,
    payload: Payload<'_, '_>,
) -> Option<Vec<u8>> {
    let (cipher, nonce) = (A::new_from_slice(key).ok()?, nonce[..].try_into().ok()?);
    match direction {
        Direction::Encrypt => cipher.encrypt(nonce, payload).ok(),
        Direction::Decrypt => cipher.decrypt(nonce, payload).ok(),
    }
}

#[cfg(test)]
mod tests {
    use hpke::aead::{AesGcm128, AesGcm256, ChaCha20Poly1305};
    use hpke::kdf::HkdfSha256;
    use hpke::kem::{DhP256HkdfSha256, X25519HkdfSha256};
    use hpke::{Deserializable, OpModeR, Serializable};
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;
    use crate::hpke::{PublicKey, Suite};

    fn agrees_with_the_hpke_crate<K: hpke::Kem, A: hpke::aead::Aead>() {
        let (private, public) = K::derive_keypair(&[7; 32]);
        let suite = Suite { kem: K::KEM_ID, kdf: 1, aead: A::AEAD_ID };
        let key = PublicKey::new(suite, &public.to_bytes()).unwrap();
        let agreement = agree(key.kem, &key.bytes, &mut ChaCha8Rng::seed_from_u64(1)).unwrap();
        let sender = key.schedule(agreement, b"info");
        let sealed = apply(Direction::Encrypt, &sender.key, b"aad", b"share").unwrap();

        let enc = K::EncappedKey::from_bytes(&sender.enc).unwrap();
        let mut receiver =
            hpke::setup_receiver::<A, HkdfSha256, K>(&OpModeR::Base, &private, &enc, b"info")
                .unwrap();
        let mut exported = [0; 16];
        receiver.export(b"label", &mut exported).unwrap();
        assert_eq!(receiver.open(&sealed, b"aad").unwrap(), b"share");
        assert_eq!(*sender.export(b"label", 16), exported);
    }

    #[test]
    fn every_suite_agrees_with_the_hpke_crate() {
        agrees_with_the_hpke_crate::<X25519HkdfSha256, AesGcm128>();
        agrees_with_the_hpke_crate::<X25519HkdfSha256, AesGcm256>();
        agrees_with_the_hpke_crate::<X25519HkdfSha256, ChaCha20Poly1305>();
        agrees_with_the_hpke_crate::<DhP256HkdfSha256, AesGcm128>();
        agrees_with_the_hpke_crate::<DhP256HkdfSha256, AesGcm256>();
        agrees_with_the_hpke_crate::<DhP256HkdfSha256, ChaCha20Poly1305>();
    }
}
