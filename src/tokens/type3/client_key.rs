//! The Client Key by which an attester counts, and its blinding (draft-irtf-cfrg-signature-key-
//! blinding), which keeps the issuer from doing the same.

use ecdsa::signature::Signer;
use ecdsa::{Signature, SigningKey};
use elliptic_curve::Group;
use elliptic_curve::{FieldBytes, group::GroupEncoding};
use hmac::{Hmac, KeyInit, Mac};
use rand_core::CryptoRng;
use sha2::Sha256;
use zeroize::Zeroizing;

use crate::codec::Reader;
use crate::curve::p384::{P384, Point, Scalar};
use crate::curve::random_scalar;
use crate::prelude::*;
use crate::tokens::voprf::Suite;
use crate::{Result, error};

/// All that a client keeps for one attester.
pub struct ClientKey {
    secret: Zeroizing<Scalar>,
    /// The key of the function from origins to their aliases.
    alias_key: Zeroizing<[u8; 32]>,
}

/// A Client Key in disguise, for one request.
pub struct RequestKey(SigningKey<P384>);

impl ClientKey {
    /// Makes a key.
    pub fn generate(rng: &mut impl CryptoRng) -> Self {
        let mut key = Self { secret: random_scalar(rng), alias_key: Zeroizing::default() };
        rng.fill_bytes(&mut *key.alias_key);
        key
    }

    /// Reads what [`Self::encode`] wrote.
    pub fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self { secret: reader.scalar::<Scalar>()?.into(), alias_key: reader.array()?.into() })
    }

    /// `secret[48], alias_key[32]`.
    pub fn encode(&self) -> Zeroizing<Vec<u8>> {
        Zeroizing::new([&self.secret.to_bytes()[..], &*self.alias_key].concat())
    }

    /// The public key, compressed.
    pub fn public(&self) -> Vec<u8> {
        Point::mul_by_generator(&self.secret).to_bytes().to_vec()
    }

    /// The key times the hash of `blind` and `context`.
    pub fn blinded(&self, blind: &[u8], context: &[u8]) -> Result<RequestKey> {
        let factor = Zeroizing::new(P384::hash_to_scalar(&[blind, context], &[b"ECDSA Key Blind"]));
        let key = SigningKey::from_bytes(&Zeroizing::new((*self.secret * *factor).to_bytes()));
        key.map(RequestKey).map_err(|_| error!(Storage, "the stored Client Key is zero"))
    }

    /// The Anonymous Origin ID, which -06 calls an alias: HMAC-SHA256 of `origin`, a comma and
    /// `issuer`. Attesters hold clients to it, so it must stay the same in every release.
    pub(super) fn alias(&self, origin: &str, issuer: &str) -> Vec<u8> {
        let mac = Hmac::<Sha256>::new_from_slice(&*self.alias_key).expect("HMAC takes any key");
        mac.chain_update([origin, issuer].join(",")).finalize().as_bytes().to_vec()
    }
}

impl RequestKey {
    /// The public key, compressed.
    pub fn public(&self) -> Vec<u8> {
        self.0.verifying_key().as_affine().to_bytes().to_vec()
    }

    /// ECDSA with SHA-384, as `r, s`.
    pub fn sign(&self, message: &[u8]) -> Vec<u8> {
        Signer::<Signature<P384>>::sign(&self.0, message).to_bytes().to_vec()
    }
}

/// The reference code strips a blind's leading zeros before hashing, so ours have none.
pub(super) fn random_blind(rng: &mut impl CryptoRng) -> Zeroizing<FieldBytes<P384>> {
    loop {
        let blind = Zeroizing::new(random_scalar::<Scalar>(rng).to_bytes());
        if blind[0] != 0 {
            return blind;
        }
    }
}
