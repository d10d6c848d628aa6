//! A public key, whatever form it came in.

use super::ed25519;
use crate::prelude::*;
use crate::receipts::der::{self, Der, ObjectIdentifier, Tag};
use crate::receipts::digest::{Digest, sha256};
use crate::signature::{Key, KeyKind, Verifier};
use crate::{Error, Result, ensure, error};

const EC_PUBLIC_KEY: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.2.1");
const RSASSA_PSS: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.10");
/// Of the curve for ECDSA, else of the algorithm.
const OIDS: [(KeyKind, ObjectIdentifier); 5] = [
    (KeyKind::P256, ObjectIdentifier::new_unwrap("1.2.840.10045.3.1.7")),
    (KeyKind::P384, ObjectIdentifier::new_unwrap("1.3.132.0.34")),
    (KeyKind::P521, ObjectIdentifier::new_unwrap("1.3.132.0.35")),
    (KeyKind::Ed25519, ObjectIdentifier::new_unwrap("1.3.101.112")),
    (KeyKind::Rsa, ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.1")),
];

const MIN_RSA_BITS: usize = 2048;
const MAX_RSA_BITS: usize = 8192;

const EVEN_POINT: u8 = 2;
const UNCOMPRESSED_POINT: u8 = 4;

#[derive(PartialEq, Eq)]
pub(in crate::receipts) struct PublicKey {
    /// The SHA-256 of the key's DER `SubjectPublicKeyInfo`.
    pub(in crate::receipts) id: Digest,
    pub(in crate::receipts) kind: KeyKind,
    /// As in [`Key`].
    bytes: Vec<u8>,
}

impl PublicKey {
    /// Reads a `SubjectPublicKeyInfo` (RFC 5280, section 4.1).
    pub(in crate::receipts) fn from_info(info: Der<'_>) -> Result<Self> {
        let [algorithm, key] = info.tuple().ok_or_else(damaged)?;
        let (algorithm, key) = algorithm.sequence().zip(key.bits()).ok_or_else(damaged)?;
        let named =
            |oid: Der<'_>| OIDS.iter().find(|(_, known)| oid.is(known)).map(|(kind, _)| *kind);
        let kind = match algorithm[..] {
            [oid, curve] if oid.is(&EC_PUBLIC_KEY) => {
                named(curve).filter(|kind| kind.ecdsa_width().is_some())
            }
            [oid, ..] if oid.is(&RSASSA_PSS) => Some(KeyKind::Rsa),
            [oid, ..] => named(oid).filter(|kind| kind.ecdsa_width().is_none()),
            [] => return Err(damaged()),
        };
        match kind.ok_or_else(unsupported_key)? {
            KeyKind::Rsa => Self::from_pkcs1(Der::parse(key).ok_or_else(damaged)?),
            KeyKind::Ed25519 => Self::ed25519(key),
            curve => Ok(Self::new(curve, key)),
        }
    }

    /// Reads an `RSAPublicKey` (RFC 8017, appendix A.1.1).
    pub(super) fn from_pkcs1(key: Der<'_>) -> Result<Self> {
        let [modulus, exponent] = key.tuple().ok_or_else(damaged)?;
        let (modulus, exponent) =
            modulus.positive().zip(exponent.positive()).ok_or_else(damaged)?;
        let bits = 8 * modulus.len() - modulus[0].leading_zeros() as usize;
        ensure!(bits <= MAX_RSA_BITS, TooLarge, "an RSA key has over {MAX_RSA_BITS} bits");
        ensure!(bits >= MIN_RSA_BITS, Unsupported, "an RSA key has under {MIN_RSA_BITS} bits");
        // Under an exponent of 1, anyone could sign.
        ensure!(
            exponent != [1] && exponent.len() <= 4,
            Malformed,
            "an RSA exponent is 1 or over 32 bits"
        );
        Ok(Self::new(KeyKind::Rsa, key.encoded))
    }

    pub(super) fn rsa(modulus: &[u8], exponent: &[u8]) -> Result<Self> {
        let key = der::write(
            Tag::Sequence,
            &[&der::write_unsigned(modulus), &der::write_unsigned(exponent)],
        );
        Self::from_pkcs1(Der::parse(&key).ok_or_else(damaged)?)
    }

    pub(super) fn ed25519(point: &[u8]) -> Result<Self> {
        let encoded = point.try_into();
        let encoded = encoded.map_err(|_| error!(Malformed, "an Ed25519 key is not 32 bytes long"));
        ensure!(
            !ed25519::is_weak(encoded?),
            Malformed,
            "an Ed25519 key is of small order or not reduced, so that anyone might sign under it"
        );
        Ok(Self::new(KeyKind::Ed25519, point))
    }

    /// Some writers drop a coordinate's leading zeros.
    pub(super) fn ecdsa(curve: KeyKind, x: &[u8], y: Y<'_>) -> Result<Self> {
        let width = curve.ecdsa_width().ok_or_else(unsupported_key)?;
        let pad = |coordinate| der::pad(coordinate, width).ok_or_else(off_curve);
        let point = match y {
            Y::Coordinate(y) => [vec![UNCOMPRESSED_POINT], pad(x)?, pad(y)?].concat(),
            Y::IsOdd(is_odd) => [vec![EVEN_POINT + u8::from(is_odd)], pad(x)?].concat(),
        };
        Ok(Self::new(curve, &point))
    }

    /// Refuses a point that is off its curve, and gives a compressed one the ID that ledgers use.
    pub(super) async fn checked(self, verifier: &impl Verifier) -> Result<Self> {
        if self.kind.ecdsa_width().is_none() {
            return Ok(self);
        }
        let point = verifier.check_point(self.as_key()).await.ok_or_else(off_curve)?;
        Ok(Self::new(self.kind, &point))
    }

    pub(super) fn as_key(&self) -> Key<'_> {
        Key { kind: self.kind, bytes: &self.bytes }
    }

    /// `key` is what the bit string of a `SubjectPublicKeyInfo` holds.
    fn new(kind: KeyKind, key: &[u8]) -> Self {
        let write = |oid: &ObjectIdentifier| der::write(Tag::ObjectIdentifier, &[oid.as_bytes()]);
        let oid = OIDS
            .iter()
            .find(|(known, _)| *known == kind)
            .map(|(_, oid)| write(oid))
            .unwrap_or_default();
        let [first, second] = match kind {
            KeyKind::Rsa => [oid, der::write(Tag::Null, &[])],
            KeyKind::Ed25519 => [oid, Vec::new()],
            _ => [write(&EC_PUBLIC_KEY), oid],
        };
        let algorithm = der::write(Tag::Sequence, &[&first, &second]);
        let info =
            der::write(Tag::Sequence, &[&algorithm, &der::write(Tag::BitString, &[&[0], key])]);
        Self {
            id: sha256(&[&info]),
            kind,
            bytes: if kind == KeyKind::Rsa { info } else { key.into() },
        }
    }
}

/// What a file tells of a point's second coordinate.
#[derive(Clone, Copy)]
pub(super) enum Y<'a> {
    Coordinate(&'a [u8]),
    IsOdd(bool),
}

pub(super) fn unsupported_key() -> Error {
    error!(Unsupported, "only keys on P-256, P-384, P-521 and Ed25519, and RSA keys, are supported")
}

pub(super) fn damaged() -> Error {
    error!(Malformed, "a key or certificate is damaged or cut short")
}

fn off_curve() -> Error {
    error!(Malformed, "a key is not a point of its curve")
}
