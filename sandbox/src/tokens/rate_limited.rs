//! The servers' cryptography for token type 3, in drafts -01 and -06.

use aes_gcm::Aes128Gcm;
use aes_gcm::aead::{Aead, KeyInit};
use hkdf::Hkdf;
use hpke::aead::AesGcm128;
use hpke::kdf::HkdfSha256;
use hpke::kem::X25519HkdfSha256 as X25519;
use hpke::{Deserializable, Kem, OpModeR, Serializable};
use p384::ecdsa::signature::Verifier;
use p384::ecdsa::{Signature, VerifyingKey};
use p384::elliptic_curve::consts::U72;
use p384::elliptic_curve::group::GroupEncoding;
use p384::hash2curve::{ExpandMsgXmd, hash_to_scalar};
use p384::{NistP384, ProjectivePoint, Scalar};
use sha2::{Digest, Sha256, Sha384};
use veilkit::codec::Reader;

/// X25519, HKDF-SHA256 and AES-128-GCM.
const KEM: [u8; 2] = [0, 0x20];
const KDF_AND_AEAD: [u8; 4] = [0, 1, 0, 1];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Draft {
    V01,
    V06,
}

impl Draft {
    pub fn of_media_type(media_type: &str) -> Option<Self> {
        match media_type {
            "message/token-request" => Some(Self::V01),
            "application/private-token-request" => Some(Self::V06),
            _ => None,
        }
    }

    /// The end of the name of the header with the client's alias, and with the issuer's index key.
    pub fn alias_header(self) -> &'static str {
        if self == Self::V01 { "origin" } else { "origin-alias" }
    }

    /// What follows a blind when it is hashed.
    pub fn context(self, label: &str) -> Vec<u8> {
        if self == Self::V01 { Vec::new() } else { [b"\0\0\x03", label.as_bytes()].concat() }
    }
}

/// A `TokenRequest` whose signature holds.
pub struct TokenRequest<'a> {
    /// -01's `token_key_id` and `blinded_msg`.
    pub in_the_clear: &'a [u8],
    pub request_key: &'a [u8],
    pub name_key_id: &'a [u8],
    /// All that comes before `encrypted`.
    pub head: &'a [u8],
    pub encrypted: &'a [u8],
}

impl<'a> TokenRequest<'a> {
    /// `rsa_size` is `Nk`.
    pub fn verify(draft: Draft, body: &'a [u8], rsa_size: usize) -> Option<Self> {
        let (signed, signature) = body.split_last_chunk::<96>()?;
        let clear_size = if draft == Draft::V01 { 1 + rsa_size } else { 0 };
        let request = Reader::read_all(signed.strip_prefix(&[0, 3])?, "the request", |reader| {
            Ok(Self {
                in_the_clear: reader.bytes(clear_size)?,
                request_key: reader.bytes(49)?,
                name_key_id: reader.bytes(32)?,
                head: &body[..2 + clear_size + 49 + 32],
                encrypted: reader.opaque::<2>()?,
            })
        });
        request.ok().filter(|request| is_signed(request.request_key, signed, signature))
    }
}

pub fn is_signed(key: &[u8], message: &[u8], signature: &[u8]) -> bool {
    let (key, signature) = (VerifyingKey::from_sec1_bytes(key), Signature::from_slice(signature));
    key.and_then(|key| key.verify(message, &signature?)).is_ok()
}

/// `BlindPublicKey`.
pub fn blind_key(key: &[u8], blind: &[u8], context: &[u8]) -> Option<Vec<u8>> {
    multiply(key, factor(blind, context)?)
}

/// The issuer's name for a client at an origin, which the attester finds by unblinding `index_key`.
pub fn issuers_alias(
    draft: Draft,
    client_key: &[u8],
    index_key: &[u8],
    (blind, context): (&[u8], &[u8]),
) -> Option<[u8; 48]> {
    let unblinded = multiply(index_key, factor(blind, context)?.invert().into_option()?)?;
    let info = if draft == Draft::V01 { "anon_issuer_origin_id" } else { "IssuerOriginAlias" };
    let mut alias = [0; 48];
    Hkdf::<Sha384>::new(Some(client_key), &unblinded).expand(info.as_bytes(), &mut alias).ok()?;
    Some(alias)
}

fn factor(blind: &[u8], context: &[u8]) -> Option<Scalar> {
    hash_to_scalar::<NistP384, ExpandMsgXmd<Sha384>, U72>(&[blind, context], &[b"ECDSA Key Blind"])
        .ok()
}

fn multiply(key: &[u8], factor: Scalar) -> Option<Vec<u8>> {
    let point: ProjectivePoint = Reader::read_all(key, "the key", Reader::point).ok()?;
    Some((point * factor).to_bytes().to_vec())
}

/// The issuer's key for origin names.
pub struct NameKey {
    id: u8,
    private: <X25519 as Kem>::PrivateKey,
}

/// A request's encrypted part, after decryption.
pub struct Opened {
    pub plaintext: Vec<u8>,
    enc: [u8; 32],
    pub secret: [u8; 16],
}

impl NameKey {
    pub fn derive(id: u8, seed: &[u8]) -> Self {
        Self { id, private: X25519::derive_keypair(seed).0 }
    }

    pub fn encode(&self) -> Vec<u8> {
        [&[self.id][..], &KEM, &X25519::sk_to_pk(&self.private).to_bytes(), &KDF_AND_AEAD].concat()
    }

    pub fn has_id(&self, id: &[u8]) -> bool {
        *Sha256::digest(self.encode()) == *id
    }

    /// `head` is the request up to its encrypted part.
    pub fn open(&self, head: &[u8], encrypted: &[u8]) -> Option<Opened> {
        let (enc, ciphertext) = encrypted.split_first_chunk::<32>()?;
        let setup = hpke::setup_receiver::<AesGcm128, HkdfSha256, X25519>;
        let encapped = Deserializable::from_bytes(enc).ok()?;
        let mut context = setup(&OpModeR::Base, &self.private, &encapped, b"TokenRequest").ok()?;
        let aad = [&[self.id][..], &KEM, &KDF_AND_AEAD, head].concat();
        let mut secret = [0; 16];
        context.export(b"TokenResponse", &mut secret).ok()?;
        Some(Opened { plaintext: context.open(ciphertext, &aad).ok()?, enc: *enc, secret })
    }
}

impl Opened {
    /// -06's encrypted response.
    pub fn seal_answer(&self, response_nonce: [u8; 16], answer: &[u8]) -> Option<Vec<u8>> {
        let hkdf =
            Hkdf::<Sha256>::new(Some(&[&self.enc[..], &response_nonce].concat()), &self.secret);
        let (mut key, mut nonce) = ([0; 16], [0; 12]);
        hkdf.expand(b"key", &mut key).and(hkdf.expand(b"nonce", &mut nonce)).ok()?;
        let ciphertext = Aes128Gcm::new(&key.into()).encrypt(&nonce.into(), answer).ok()?;
        Some([&response_nonce[..], &ciphertext].concat())
    }
}
