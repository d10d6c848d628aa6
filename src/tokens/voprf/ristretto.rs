//! The suite of token types 5 and 0xF91A (RFC 9497, section 4.1).

use core::num::NonZero;

use curve25519_dalek::ristretto::CompressedRistretto;
use curve25519_dalek::traits::MultiscalarMul;
use curve25519_dalek::{RistrettoPoint as Point, Scalar};
use elliptic_curve::Group;
use elliptic_curve::consts::U16;
use hash2curve::{ExpandMsg, ExpandMsgXmd, Expander};
use rand_core::CryptoRng;
use sha2::Sha512;
use zeroize::Zeroizing;

use super::suite::{Proof, Suite, TAG_FITS};
use crate::codec::Reader;
use crate::curve::{Secret, random_scalar_with, secret};
use crate::{Result, error};

pub(in crate::tokens) struct Ristretto255;

impl Suite for Ristretto255 {
    const CONTEXT: &[u8] = b"OPRFV1-\x01-ristretto255-SHA512";
    const ELEMENT_LEN: usize = 32;

    type Scalar = Scalar;
    type Point = Point;
    type Prepared = Secret<Point>;
    type Hash = Sha512;

    /// The order has 253 bits. Were the top three drawn too, a scalar would take 16 tries, not two.
    fn random_scalar(rng: &mut impl CryptoRng) -> Zeroizing<Scalar> {
        random_scalar_with(|bytes: &mut [u8; 32]| {
            rng.fill_bytes(bytes);
            bytes[31] &= 0x1f;
        })
    }

    fn hash_to_group(message: &[u8], tag: &[&[u8]]) -> Point {
        Point::from_uniform_bytes(&expand(&[message], tag))
    }

    fn hash_to_scalar(message: &[&[u8]], tag: &[&[u8]]) -> Scalar {
        Scalar::from_bytes_mod_order_wide(&expand(message, tag))
    }

    fn read_element(reader: &mut Reader<'_>) -> Result<Point> {
        let point = CompressedRistretto(reader.array()?).decompress();
        point.filter(|point| !bool::from(point.is_identity())).ok_or_else(|| {
            error!(
                Malformed,
                "{} holds something that is not a point of its curve",
                reader.subject()
            )
        })
    }

    fn prepare(point: Point) -> Secret<Point> {
        secret(point)
    }

    fn combine(terms: &[(&Secret<Point>, &Scalar)]) -> Point {
        let (scalars, points) =
            (terms.iter().map(|term| term.1), terms.iter().map(|term| ***term.0));
        Point::multiscalar_mul(scalars, points)
    }

    fn key_commitment(key: Point, Proof { challenge, response }: &Proof<Self>) -> Point {
        let terms = [(&secret(Point::generator()), response), (&secret(key), challenge)];
        Self::combine(&terms)
    }
}

/// `expand_message_xmd` of RFC 9380, to 64 bytes.
fn expand(message: &[&[u8]], tag: &[&[u8]]) -> Zeroizing<[u8; 64]> {
    const LENGTH: NonZero<u16> = NonZero::new(64).unwrap();
    let mut bytes = Zeroizing::new([0; 64]);
    <ExpandMsgXmd<Sha512> as ExpandMsg<U16>>::expand_message(message, tag, LENGTH)
        .expect(TAG_FITS)
        .fill_bytes(&mut *bytes)
        .expect("it has 64 bytes");
    bytes
}
