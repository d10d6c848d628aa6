//! HPKE (RFC 9180) in base mode, with the suite chosen at run time.

#[cfg(feature = "tokens")]
mod response;

use std::fmt;

use hpke::aead::{Aead, AesGcm128, AesGcm256, ChaCha20Poly1305};
use hpke::kdf::{HkdfSha256, Kdf};
use hpke::kem::{DhP256HkdfSha256, X25519HkdfSha256};
use hpke::{Deserializable, HpkeError, Kem, OpModeS, Serializable};
use rand_core::CryptoRng;

#[cfg(feature = "tokens")]
pub use self::response::ResponseKey;
use crate::{Result, bail, error};

/// The registry's numbers for a KEM, a KDF and an AEAD, whether or not we have them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Suite {
    /// The key encapsulation.
    pub kem: u16,
    /// The key derivation.
    pub kdf: u16,
    /// The cipher.
    pub aead: u16,
}

/// A recipient's key, in a suite that we have.
#[derive(Clone)]
pub struct PublicKey(KemKey, Cipher);

#[derive(Clone, Copy)]
enum Cipher {
    Aes128Gcm,
    Aes256Gcm,
    ChaCha20Poly1305,
}

#[derive(Clone)]
enum KemKey {
    X25519(<X25519HkdfSha256 as Kem>::PublicKey),
    P256(<DhP256HkdfSha256 as Kem>::PublicKey),
}

/// What is to be encrypted.
#[derive(Clone, Copy)]
pub struct Message<'a> {
    /// Binds the keys to their purpose.
    pub info: &'a [u8],
    /// Authenticated, and not sent.
    pub aad: &'a [u8],
    /// The secret.
    pub plaintext: &'a [u8],
}

/// A label, and room for the secret that is exported under it.
type Export<'a> = Option<(&'a [u8], &'a mut [u8])>;

/// An encrypted message.
pub struct Sealed {
    /// The encapsulated key.
    pub enc: Vec<u8>,
    /// The ciphertext with its tag.
    pub payload: Vec<u8>,
}

impl PublicKey {
    /// Reads a key. Fails with `Unsupported` for a suite that we lack.
    pub fn new(suite: Suite, bytes: &[u8]) -> Result<Self> {
        let cipher = match suite.aead {
            AesGcm128::AEAD_ID => Some(Cipher::Aes128Gcm),
            AesGcm256::AEAD_ID => Some(Cipher::Aes256Gcm),
            ChaCha20Poly1305::AEAD_ID => Some(Cipher::ChaCha20Poly1305),
            _ => None,
        };
        let (key, cipher) = match (suite.kem, suite.kdf, cipher) {
            (X25519HkdfSha256::KEM_ID, HkdfSha256::KDF_ID, Some(cipher)) => {
                (Deserializable::from_bytes(bytes).map(KemKey::X25519), cipher)
            }
            (DhP256HkdfSha256::KEM_ID, HkdfSha256::KDF_ID, Some(cipher)) => {
                (Deserializable::from_bytes(bytes).map(KemKey::P256), cipher)
            }
            _ => bail!(
                Unsupported,
                "the HPKE suite ({suite}) is not X25519 or P-256, with HKDF-SHA256, and AES-GCM or \
                 ChaCha20-Poly1305"
            ),
        };
        let key = key.map_err(|_| error!(Malformed, "the HPKE key is not a point of its curve"))?;
        Ok(Self(key, cipher))
    }

    /// `SealBase` (section 6.1).
    pub fn seal(&self, message: Message<'_>, rng: &mut impl CryptoRng) -> Result<Sealed> {
        self.seal_and_export(message, None, rng)
    }

    fn seal_and_export(
        &self,
        message: Message<'_>,
        export: Export<'_>,
        rng: &mut impl CryptoRng,
    ) -> Result<Sealed> {
        match &self.0 {
            KemKey::X25519(key) => seal::<X25519HkdfSha256>(key, self.1, message, export, rng),
            KemKey::P256(key) => seal::<DhP256HkdfSha256>(key, self.1, message, export, rng),
        }
        .map_err(|_| error!(Malformed, "the HPKE key has a small order and would hide nothing"))
    }
}

impl Suite {
    /// `kem u16, kdf u16, aead u16`.
    pub fn to_bytes(self) -> Vec<u8> {
        [self.kem, self.kdf, self.aead].map(u16::to_be_bytes).concat()
    }
}

impl fmt::Display for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "KEM {:#06x}, KDF {:#06x}, AEAD {:#06x}", self.kem, self.kdf, self.aead)
    }
}

fn seal<K: Kem>(
    key: &K::PublicKey,
    cipher: Cipher,
    message: Message<'_>,
    export: Export<'_>,
    rng: &mut impl CryptoRng,
) -> Result<Sealed, HpkeError> {
    match cipher {
        Cipher::Aes128Gcm => seal_with::<K, AesGcm128>(key, message, export, rng),
        Cipher::Aes256Gcm => seal_with::<K, AesGcm256>(key, message, export, rng),
        Cipher::ChaCha20Poly1305 => seal_with::<K, ChaCha20Poly1305>(key, message, export, rng),
    }
}

fn seal_with<K: Kem, A: Aead>(
    key: &K::PublicKey,
    Message { info, aad, plaintext }: Message<'_>,
    export: Export<'_>,
    rng: &mut impl CryptoRng,
) -> Result<Sealed, HpkeError> {
    let (enc, mut context) =
        hpke::setup_sender_with_rng::<A, HkdfSha256, K>(&OpModeS::Base, key, info, rng)?;
    if let Some((label, secret)) = export {
        context.export(label, secret)?;
    }
    Ok(Sealed { enc: enc.to_bytes().to_vec(), payload: context.seal(plaintext, aad)? })
}
