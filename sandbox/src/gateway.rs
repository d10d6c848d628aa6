//! The cryptography of an Oblivious HTTP gateway (RFC 9458), on the `hpke` and `bhttp` crates.
//! `js/sandbox/oblivious.ts` passes the requests on.

use std::io::Cursor;

use aes_gcm::Aes128Gcm;
use aes_gcm::aead::{Aead as _, KeyInit};
use bhttp::{Message, Mode, StatusCode};
use hkdf::Hkdf;
use hpke::aead::{Aead, AesGcm128};
use hpke::kdf::{HkdfSha256, Kdf};
use hpke::kem::X25519HkdfSha256 as X25519;
use hpke::{Deserializable, Kem, OpModeR, Serializable};
use rand_core::CryptoRng;
use sha2::Sha256;
use veilkit::codec::Writer;
use veilkit::http::Response;
use veilkit::{Result, ensure, error};

use crate::common::{internal, random};

/// X25519 with a draft of Kyber, which Cloudflare's gateway lists, and the size of its keys.
const HYBRID_KEM: (u16, usize) = (0x30, 1216);
const ENC_SIZE: usize = 32;

pub struct Gateway {
    key_id: u8,
    private: <X25519 as Kem>::PrivateKey,
}

/// A decrypted request, and what its response is encrypted under.
pub struct Opened {
    message: Vec<u8>,
    enc: Vec<u8>,
    secret: [u8; 16],
}

pub struct InnerRequest {
    pub method: String,
    pub url: String,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Gateway {
    pub fn new(key_id: u8, rng: &mut impl CryptoRng) -> Self {
        Self { key_id, private: X25519::gen_keypair_with_rng(rng).0 }
    }

    pub fn successor(&self, rng: &mut impl CryptoRng) -> Self {
        Self::new(self.key_id.wrapping_add(1), rng)
    }

    /// `application/ohttp-keys`. The first key is one that clients must pass over.
    pub fn keys(&self) -> Result<Vec<u8>> {
        let hybrid = (self.key_id ^ 0x80, HYBRID_KEM.0, vec![0; HYBRID_KEM.1]);
        let own =
            (self.key_id, X25519::KEM_ID, X25519::sk_to_pk(&self.private).to_bytes().to_vec());
        let mut list = Vec::new();
        for (id, kem, key) in [hybrid, own] {
            let mut config = [&[id][..], &kem.to_be_bytes(), &key].concat();
            config.put_opaque::<2>("the algorithms", &algorithms())?;
            list.put_opaque::<2>("a key", &config)?;
        }
        Ok(list)
    }

    /// Section 4.3. Fails with `UnknownKey` for another key's ID.
    pub fn open(&self, request: &[u8]) -> Result<Opened> {
        ensure!(request.first().is_none_or(|&id| id == self.key_id), UnknownKey, "unknown key");
        let header = [&[self.key_id][..], &X25519::KEM_ID.to_be_bytes(), &algorithms()].concat();
        let open = || {
            let (enc, ciphertext) =
                request.strip_prefix(&header[..])?.split_at_checked(ENC_SIZE)?;
            let mut context = hpke::setup_receiver::<AesGcm128, HkdfSha256, X25519>(
                &OpModeR::Base,
                &self.private,
                &Deserializable::from_bytes(enc).ok()?,
                &[b"message/bhttp request\0", &header[..]].concat(),
            )
            .ok()?;
            let mut secret = [0; 16];
            context.export(b"message/bhttp response", &mut secret).ok()?;
            Some(Opened { message: context.open(ciphertext, &[]).ok()?, enc: enc.into(), secret })
        };
        open().ok_or_else(|| error!(VerificationFailed, "the request does not decrypt"))
    }
}

impl Opened {
    pub fn request(&self) -> Result<InnerRequest> {
        let message = Message::read_bhttp(&mut Cursor::new(&self.message[..]))
            .map_err(|cause| error!(Malformed, "the request is not binary HTTP: {cause}"))?;
        let text = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
        let control = message.control();
        let [method, scheme, authority, path] =
            [control.method(), control.scheme(), control.authority(), control.path()]
                .map(|part| text(part.unwrap_or_default()));
        let headers = message.header().iter().map(|line| (text(line.name()), text(line.value())));
        Ok(InnerRequest {
            method,
            url: format!("{scheme}://{authority}{path}"),
            headers: headers.collect(),
            body: message.content().into(),
        })
    }

    /// Section 4.4.
    pub fn seal(&self, response: &Response, rng: &mut impl CryptoRng) -> Result<Vec<u8>> {
        let mut message =
            Message::response(StatusCode::try_from(response.status).map_err(internal)?);
        for (name, value) in &response.headers {
            message.put_header(name.as_str(), value.as_str());
        }
        message.write_content(&response.body);
        let mut encoded = Vec::new();
        message.write_bhttp(Mode::KnownLength, &mut encoded).map_err(internal)?;

        let response_nonce = random::<16>(rng);
        let salt = [&self.enc[..], &response_nonce].concat();
        let hkdf = Hkdf::<Sha256>::new(Some(&salt), &self.secret);
        let (mut key, mut nonce) = ([0; 16], [0; 12]);
        hkdf.expand(b"key", &mut key).map_err(internal)?;
        hkdf.expand(b"nonce", &mut nonce).map_err(internal)?;
        let ciphertext = Aes128Gcm::new(&key.into()).encrypt(&nonce.into(), &encoded[..]);
        Ok([&response_nonce[..], &ciphertext.map_err(internal)?].concat())
    }
}

fn algorithms() -> Vec<u8> {
    [HkdfSha256::KDF_ID, AesGcm128::AEAD_ID].map(u16::to_be_bytes).concat()
}
