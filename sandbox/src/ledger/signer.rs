//! An ECDSA key, which signs with the hash that suits its curve.

use p384::ecdsa::signature::hazmat::PrehashSigner;
use p384::elliptic_curve::Generate;
use p384::pkcs8::EncodePublicKey;
use rand_core::CryptoRng;
use serde::Deserialize;
use serde_json::{Value, json};
use sha2::{Digest, Sha256, Sha384};
use veilkit::{Result, text};

use crate::common::internal;

#[derive(Clone, Copy, Default, Deserialize)]
pub enum Curve {
    #[serde(rename = "P-256")]
    P256,
    #[default]
    #[serde(rename = "P-384")]
    P384,
}

pub enum Signer {
    P256(p256::ecdsa::SigningKey),
    P384(p384::ecdsa::SigningKey),
}

pub struct Signature {
    pub raw: Vec<u8>,
    pub der: Vec<u8>,
}

/// What the formats call a curve and its hash.
pub struct Names {
    pub jwk: &'static str,
    pub cose: i8,
    pub x509: &'static str,
}

impl Signer {
    pub fn new(curve: Curve, rng: &mut impl CryptoRng) -> Self {
        match curve {
            Curve::P256 => Self::P256(Generate::generate_from_rng(rng)),
            Curve::P384 => Self::P384(Generate::generate_from_rng(rng)),
        }
    }

    pub fn names(&self) -> Names {
        match self {
            Self::P256(_) => Names { jwk: "P-256", cose: -7, x509: "1.2.840.10045.4.3.2" },
            Self::P384(_) => Names { jwk: "P-384", cose: -35, x509: "1.2.840.10045.4.3.3" },
        }
    }

    pub fn sign(&self, message: &[u8]) -> Result<Signature> {
        match self {
            Self::P256(_) => self.sign_digest(&Sha256::digest(message)),
            Self::P384(_) => self.sign_digest(&Sha384::digest(message)),
        }
    }

    pub fn sign_digest(&self, digest: &[u8]) -> Result<Signature> {
        let signature = match self {
            Self::P256(key) => key.sign_prehash(digest).map(|s: p256::ecdsa::Signature| {
                Signature { raw: s.to_vec(), der: s.to_der().as_bytes().into() }
            }),
            Self::P384(key) => key.sign_prehash(digest).map(|s: p384::ecdsa::Signature| {
                Signature { raw: s.to_vec(), der: s.to_der().as_bytes().into() }
            }),
        };
        signature.map_err(internal)
    }

    /// The DER `SubjectPublicKeyInfo`.
    pub fn public_key(&self) -> Result<Vec<u8>> {
        let document = match self {
            Self::P256(key) => key.verifying_key().to_public_key_der(),
            Self::P384(key) => key.verifying_key().to_public_key_der(),
        };
        Ok(document.map_err(internal)?.into_vec())
    }

    pub fn id(&self) -> Result<String> {
        Ok(text::to_hex(&Sha256::digest(self.public_key()?)))
    }

    pub fn jwk(&self) -> Result<Value> {
        let point = match self {
            Self::P256(key) => key.verifying_key().to_sec1_point(false).to_bytes(),
            Self::P384(key) => key.verifying_key().to_sec1_point(false).to_bytes(),
        };
        let [x, y] = <[_; 2]>::from(point[1..].split_at(point.len() / 2)).map(text::to_base64url);
        Ok(json!({ "kty": "EC", "crv": self.names().jwk, "kid": self.id()?, "x": x, "y": y }))
    }
}
