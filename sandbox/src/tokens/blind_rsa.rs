//! The signer's half of RSA blind signatures, with the `rsa` crate.

use pkcs1::RsaPssParams;
use rand_core::CryptoRng;
use rsa::pkcs1::EncodeRsaPublicKey;
use rsa::pkcs8::der::asn1::BitStringRef;
use rsa::pkcs8::der::{Any, Encode};
use rsa::pkcs8::spki::{AlgorithmIdentifierOwned, SubjectPublicKeyInfo};
use rsa::pkcs8::{DecodePrivateKey, ObjectIdentifier};
use rsa::signature::Verifier;
use rsa::traits::PublicKeyParts;
use rsa::{BoxedUint, PrivateKey, PublicKey, pss};
use sha2::Sha384;
use veilkit::Result;

use crate::common::internal;

const RSASSA_PSS: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.10");

pub struct RsaKey {
    key: PrivateKey,
    pub public: Vec<u8>,
}

impl RsaKey {
    pub fn new(pkcs8: &[u8]) -> Result<Self> {
        let key = PrivateKey::from_pkcs8_der(pkcs8).map_err(internal)?;
        Ok(Self { public: encode_token_key(key.as_ref())?, key })
    }

    /// `Nk`.
    pub fn size(&self) -> usize {
        self.key.size()
    }

    pub fn sign(&self, blinded: &[u8], rng: &mut impl CryptoRng) -> Option<Vec<u8>> {
        let blinded =
            (blinded.len() == self.size()).then(|| BoxedUint::from_be_slice_vartime(blinded))?;
        let signature = rsa::hazmat::rsa_decrypt_and_check(&self.key, Some(rng), &blinded).ok()?;
        Some(signature.to_be_bytes().into())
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
