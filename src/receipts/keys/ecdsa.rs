//! ECDSA keys and signatures as COSE uses them (RFC 9053, section 2.1).

use p384::ecdsa::signature::Verifier;
use sha2::{Digest as _, Sha256};
use spki::der::Encode;
use spki::der::asn1::BitStringRef;
use spki::{AlgorithmIdentifierRef, ObjectIdentifier, SubjectPublicKeyInfoRef};

use crate::receipts::Digest;
use crate::{Error, Result, bail, error};

const EC_PUBLIC_KEY: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.2.1");
const P256: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.3.1.7");
const P384: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.3.132.0.34");

/// A hash, with the one curve that suits it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::receipts) enum Algorithm {
    Es256,
    Es384,
}

pub(super) struct PublicKey {
    /// The SHA-256 of the key's DER `SubjectPublicKeyInfo`.
    pub(super) id: Digest,
    point: Point,
}

enum Point {
    P256(p256::ecdsa::VerifyingKey),
    P384(p384::ecdsa::VerifyingKey),
}

impl Algorithm {
    pub(in crate::receipts) fn from_cose(number: i128) -> Result<Self> {
        match number {
            -7 => Ok(Self::Es256),
            -35 => Ok(Self::Es384),
            _ => bail!(Unsupported, "the COSE algorithm {number} is not ES256 (-7) or ES384 (-35)"),
        }
    }
}

impl PublicKey {
    pub(super) fn from_spki(info: &SubjectPublicKeyInfoRef<'_>) -> Result<Self> {
        let algorithm = match info.algorithm.oids() {
            Ok((EC_PUBLIC_KEY, Some(P256))) => Algorithm::Es256,
            Ok((EC_PUBLIC_KEY, Some(P384))) => Algorithm::Es384,
            _ => return Err(unsupported_key()),
        };
        Self::from_sec1(algorithm, info.subject_public_key.raw_bytes())
    }

    pub(super) fn from_sec1(algorithm: Algorithm, encoded: &[u8]) -> Result<Self> {
        let off_curve = |_| error!(Malformed, "a key is not a point of its curve");
        let (id, point) = match algorithm {
            Algorithm::Es256 => {
                let key = p256::ecdsa::VerifyingKey::from_sec1_bytes(encoded).map_err(off_curve)?;
                (key_id(P256, key.to_sec1_point(false).as_bytes()), Point::P256(key))
            }
            Algorithm::Es384 => {
                let key = p384::ecdsa::VerifyingKey::from_sec1_bytes(encoded).map_err(off_curve)?;
                (key_id(P384, key.to_sec1_point(false).as_bytes()), Point::P384(key))
            }
        };
        Ok(Self { id: id.map_err(|_| error!(Internal, "a key could not be encoded"))?, point })
    }

    pub(super) fn algorithm(&self) -> Algorithm {
        match self.point {
            Point::P256(_) => Algorithm::Es256,
            Point::P384(_) => Algorithm::Es384,
        }
    }

    /// `signature` is `r || s` at fixed width. Most real ones have a high `s`, which is accepted.
    pub(super) fn verifies(&self, algorithm: Algorithm, message: &[u8], signature: &[u8]) -> bool {
        match (&self.point, algorithm) {
            (Point::P256(key), Algorithm::Es256) => p256::ecdsa::Signature::from_slice(signature)
                .is_ok_and(|signature| key.verify(message, &signature).is_ok()),
            (Point::P384(key), Algorithm::Es384) => p384::ecdsa::Signature::from_slice(signature)
                .is_ok_and(|signature| key.verify(message, &signature).is_ok()),
            _ => false,
        }
    }
}

pub(super) fn unsupported_key() -> Error {
    error!(Unsupported, "only ECDSA keys on P-256 and P-384 are supported")
}

fn key_id(curve: ObjectIdentifier, uncompressed_point: &[u8]) -> spki::der::Result<Digest> {
    let info = SubjectPublicKeyInfoRef {
        algorithm: AlgorithmIdentifierRef { oid: EC_PUBLIC_KEY, parameters: Some((&curve).into()) },
        subject_public_key: BitStringRef::from_bytes(uncompressed_point)?,
    };
    Ok(Sha256::digest(info.encode_to_slice(&mut [0; 128])?).into())
}
