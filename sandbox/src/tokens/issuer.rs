//! Signs whatever is asked: its attester vouches for everyone.

use pkcs1::RsaPssParams;
use rand_core::CryptoRng;
use rsa::pkcs1::EncodeRsaPublicKey;
use rsa::pkcs8::der::asn1::BitStringRef;
use rsa::pkcs8::der::{Any, Encode};
use rsa::pkcs8::spki::{AlgorithmIdentifierOwned, SubjectPublicKeyInfo};
use rsa::pkcs8::{DecodePrivateKey, ObjectIdentifier};
use rsa::signature::Verifier;
use rsa::{BoxedUint, PrivateKey, PublicKey, pss};
use serde_json::json;
use sha2::{Digest, Sha256, Sha384};
use veilkit::http::Response;
use veilkit::{Result, text};

use super::TOKEN_TYPE;
use crate::http::{Request, content, empty, json, with_header};
use crate::internal;

const RSASSA_PSS: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.10");
const MODULUS_LEN: usize = 256;

pub struct Issuer {
    key: PrivateKey,
    pub token_key: Vec<u8>,
    pub key_id: [u8; 32],
}

impl Issuer {
    pub fn new(pkcs8: &[u8]) -> Result<Self> {
        let key = PrivateKey::from_pkcs8_der(pkcs8).map_err(internal)?;
        let token_key = encode_token_key(key.as_ref())?;
        Ok(Self { key, key_id: Sha256::digest(&token_key).into(), token_key })
    }

    pub fn directory(&self) -> Response {
        let key =
            json!({ "token-type": 2, "token-key": text::to_padded_base64url(&self.token_key) });
        let directory =
            json!({ "issuer-request-uri": "/issuer/token-request", "token-keys": [key] });
        let response = json(200, "application/private-token-issuer-directory", &directory);
        with_header(response, "cache-control", "max-age=86400")
    }

    pub fn issue(&self, request: &Request, rng: &mut impl CryptoRng) -> Response {
        if request.header("content-type") != Some("application/private-token-request") {
            return empty(415);
        }
        let prefix = [TOKEN_TYPE[0], TOKEN_TYPE[1], self.key_id[31]];
        let blinded = request.body.strip_prefix(&prefix).filter(|rest| rest.len() == MODULUS_LEN);
        let signature = blinded.map(BoxedUint::from_be_slice_vartime).and_then(|blinded| {
            rsa::hazmat::rsa_decrypt_and_check(&self.key, Some(rng), &blinded).ok()
        });
        signature.map_or_else(
            || empty(422),
            |signature| content(200, "application/private-token-response", signature.to_be_bytes()),
        )
    }

    pub fn has_signed(&self, message: &[u8], signature: &[u8]) -> bool {
        let key = pss::VerifyingKey::<Sha384>::new(self.key.to_public_key());
        pss::Signature::try_from(signature).is_ok_and(|sig| key.verify(message, &sig).is_ok())
    }
}

/// RFC 9578, section 6.5.
fn encode_token_key(key: &PublicKey) -> Result<Vec<u8>> {
    let parameters = Any::encode_from(&RsaPssParams::new::<Sha384>(48)).map_err(internal)?;
    let key = key.to_pkcs1_der().map_err(internal)?;
    let info = SubjectPublicKeyInfo {
        algorithm: AlgorithmIdentifierOwned { oid: RSASSA_PSS, parameters: Some(parameters) },
        subject_public_key: BitStringRef::from_bytes(key.as_bytes()).map_err(internal)?,
    };
    info.to_der().map_err(internal)
}
