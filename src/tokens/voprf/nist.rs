//! The suite of token type 1 (RFC 9497, section 4.4).

use p384::elliptic_curve::consts::U72;
use p384::hash2curve::{self, ExpandMsgXmd, GroupDigest};
use p384::{NistP384, ProjectivePoint as Point, Scalar};
use sha2::Sha384;

use super::{Proof, Suite, TAG_FITS};
use crate::Result;
use crate::codec::Reader;
use crate::curve::{Comb, KeptCombs};

pub(in crate::tokens) struct P384;

impl Suite for P384 {
    const CONTEXT: &[u8] = b"OPRFV1-\x01-P384-SHA384";
    const ELEMENT_LEN: usize = 49;

    type Scalar = Scalar;
    type Point = Point;
    type Prepared = Comb<Point>;
    type Hash = Sha384;

    fn hash_to_group(message: &[u8], tag: &[&[u8]]) -> Point {
        NistP384::hash_from_bytes(&[message], tag).expect(TAG_FITS)
    }

    fn hash_to_scalar(message: &[&[u8]], tag: &[&[u8]]) -> Scalar {
        hash2curve::hash_to_scalar::<NistP384, ExpandMsgXmd<Sha384>, U72>(message, tag)
            .expect(TAG_FITS)
    }

    fn read_element(reader: &mut Reader<'_>) -> Result<Point> {
        reader.point()
    }

    fn prepare(point: Point) -> Comb<Point> {
        Comb::new(point)
    }

    fn combine(terms: &[(&Comb<Point>, &Scalar)]) -> Point {
        Comb::combine(terms)
    }

    fn key_commitment(key: Point, Proof { challenge, response }: &Proof<Self>) -> Point {
        static KEPT: KeptCombs<Point> = KeptCombs::new();
        Comb::combine(&[(&KEPT.of(Point::GENERATOR), response), (&KEPT.of(key), challenge)])
    }
}
