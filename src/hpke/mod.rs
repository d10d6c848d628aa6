//! HPKE (RFC 9180) in base mode, for one message, with the suite chosen at run time.
//!
//! The key schedule is here. The curves and ciphers are behind [`Ciphers`], so that the platform's
//! can serve, which are faster than wasm and cost no download.

#[cfg(feature = "ciphers")]
pub mod portable;
mod response;
mod suite;

use hkdf::Hkdf;
use sha2::Sha256;

pub use self::response::ResponseKey;
pub use self::suite::{Cipher, Kem, Suite};
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::{Result, ensure, error};

const HASH_SIZE: usize = 32;
const NONCE_SIZE: usize = 12;
const MODE_BASE: u8 = 0;

/// Does the work of curves and ciphers.
pub trait Ciphers {
    /// Diffie-Hellman with a fresh key pair, or X-Wing's `Encap`. `None` if `recipient` is no key,
    /// and an error if the KEM cannot be had.
    fn agree(&self, kem: Kem, recipient: &[u8]) -> impl Future<Output = Result<Option<Agreement>>>;

    /// The ciphertext with its tag. `None` if the cipher failed.
    fn encrypt(
        &self,
        key: &AeadKey,
        aad: &[u8],
        plaintext: &[u8],
    ) -> impl Future<Output = Option<Vec<u8>>>;

    /// `None` if the tag is wrong. There is no associated data.
    fn decrypt(&self, key: &AeadKey, ciphertext: &[u8]) -> impl Future<Output = Option<Vec<u8>>>;
}

/// What [`Ciphers::agree`] gives.
pub struct Agreement {
    /// The fresh public key, or X-Wing's ciphertext.
    pub enc: Vec<u8>,
    /// The x-coordinate of the shared point, or X-Wing's shared secret.
    pub secret: SecretVec,
}

/// For one message.
#[expect(missing_docs, reason = "the names say it")]
pub struct AeadKey {
    pub cipher: Cipher,
    pub key: SecretVec,
    pub nonce: SecretVec,
}

/// A recipient's key, in a suite that we have.
#[derive(Clone)]
pub struct PublicKey {
    suite: Suite,
    kem: Kem,
    cipher: Cipher,
    bytes: Vec<u8>,
}

/// A sender's context (section 5.1). Sealing uses it up, so no nonce can repeat.
pub struct Sender {
    enc: Vec<u8>,
    key: AeadKey,
    schedule: Schedule,
}

/// What a context's keys are derived from.
struct Schedule {
    suite: Labelled,
    secret: SecretVec,
    context: Vec<u8>,
}

/// An encrypted message.
pub struct Sealed {
    /// The encapsulated key.
    pub enc: Vec<u8>,
    /// The ciphertext with its tag.
    pub payload: Vec<u8>,
}

impl PublicKey {
    /// Reads a key of a `DHKEM`. Fails with `Unsupported` for a suite that we lack.
    pub fn new(suite: Suite, bytes: &[u8]) -> Result<Self> {
        Self::with_kem(Kem::numbered(suite.kem), suite, bytes)
    }

    /// As [`Self::new`], for a host whose [`Ciphers`] have X-Wing too.
    pub fn with_any_kem(suite: Suite, bytes: &[u8]) -> Result<Self> {
        Self::with_kem(Kem::ALL.into_iter().find(|&kem| kem as u16 == suite.kem), suite, bytes)
    }

    fn with_kem(kem: Option<Kem>, suite: Suite, bytes: &[u8]) -> Result<Self> {
        let (kem, cipher) = suite.primitives(kem)?;
        ensure!(kem.could_have(bytes), Malformed, "the HPKE key is not a point of its curve");
        Ok(Self { suite, kem, cipher, bytes: bytes.into() })
    }

    /// Which KEM it is for.
    pub fn kem(&self) -> Kem {
        self.kem
    }

    /// The KEM's encoding of the key.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// `SetupBaseS`. `info` binds the keys to their purpose.
    pub async fn sender(&self, info: &[u8], ciphers: &impl Ciphers) -> Result<Sender> {
        let is_sound =
            |agreed: &Agreement| agreed.secret.iter().fold(0, |any, byte| any | byte) != 0;
        let agreement = ciphers.agree(self.kem, &self.bytes).await?.filter(is_sound);
        let agreement = agreement.ok_or_else(|| {
            error!(Malformed, "the HPKE key is not a point of its curve, or has a small order")
        })?;
        Ok(self.schedule(agreement, info))
    }

    fn schedule(&self, Agreement { enc, secret }: Agreement, info: &[u8]) -> Sender {
        let shared_secret = if self.kem == Kem::XWing {
            secret
        } else {
            // `ExtractAndExpand` of section 4.1.
            let dhkem = Labelled([&b"KEM"[..], &self.suite.kem.to_be_bytes()].concat());
            let (prk, context) =
                (dhkem.extract(&[], "eae_prk", &secret), [&enc[..], &self.bytes].concat());
            dhkem.expand(&prk, "shared_secret", &context, HASH_SIZE)
        };

        let hpke = Labelled([&b"HPKE"[..], &self.suite.to_bytes()].concat());
        let (psk_id, info) =
            (hpke.extract(&[], "psk_id_hash", &[]), hpke.extract(&[], "info_hash", info));
        let context = [&[MODE_BASE][..], &psk_id, &info].concat();
        let secret = hpke.extract(&shared_secret, "secret", &[]);
        let schedule = Schedule { suite: hpke, secret, context };
        let key = schedule.derive("key", self.cipher.key_size());
        let nonce = schedule.derive("base_nonce", NONCE_SIZE);
        Sender { enc, key: AeadKey { cipher: self.cipher, key, nonce }, schedule }
    }
}

impl Sender {
    /// Encrypts `plaintext`. `aad` is authenticated, and not sent.
    pub async fn seal(
        self,
        aad: &[u8],
        plaintext: &[u8],
        ciphers: &impl Ciphers,
    ) -> Result<Sealed> {
        let payload = ciphers.encrypt(&self.key, aad, plaintext).await;
        Ok(Sealed {
            enc: self.enc,
            payload: payload.ok_or_else(|| error!(Internal, "the cipher failed"))?,
        })
    }

    /// Section 5.3.
    fn export(&self, context: &[u8], size: usize) -> SecretVec {
        self.schedule.suite.expand(&self.schedule.derive("exp", HASH_SIZE), "sec", context, size)
    }
}

impl Schedule {
    fn derive(&self, label: &str, size: usize) -> SecretVec {
        self.suite.expand(&self.secret, label, &self.context, size)
    }
}

/// `LabeledExtract` and `LabeledExpand` (section 4), under a `suite_id`.
struct Labelled(Vec<u8>);

impl Labelled {
    fn extract(&self, salt: &[u8], label: &str, input: &[u8]) -> SecretVec {
        extract(salt, &SecretVec::from([b"HPKE-v1", &self.0[..], label.as_bytes(), input].concat()))
    }

    fn expand(&self, key: &[u8], label: &str, info: &[u8], size: usize) -> SecretVec {
        let length = &size.to_be_bytes()[size_of::<usize>() - 2..];
        expand(key, &[length, b"HPKE-v1", &self.0, label.as_bytes(), info], size)
    }
}

fn extract(salt: &[u8], input: &[u8]) -> SecretVec {
    let (key, _) = Hkdf::<Sha256>::extract(Some(salt), input);
    key.to_vec().into()
}

fn expand(key: &[u8], info: &[&[u8]], size: usize) -> SecretVec {
    let mut out = SecretVec::zeros(size);
    let hkdf = Hkdf::<Sha256>::from_prk(key).expect("the key is a hash");
    hkdf.expand_multi_info(info, &mut out).expect("no more than a hash is asked for");
    out
}
