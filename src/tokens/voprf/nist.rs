//! The suite of token type 1 (RFC 9497, section 4.4).

use elliptic_curve::consts::U72;
use elliptic_curve::group::GroupEncoding;
use elliptic_curve::ops::MulByGeneratorVartime;
use elliptic_curve::point::BatchNormalize;
use hash2curve::ExpandMsgXmd;
use sha2::Sha384;

use super::suite::{Proof, Suite, TAG_FITS};
use crate::Result;
use crate::codec::Reader;
use crate::curve::Comb;
use crate::curve::p384::{P384, Point, Scalar};

impl Suite for P384 {
    const CONTEXT: &[u8] = b"OPRFV1-\x01-P384-SHA384";
    const ELEMENT_LEN: usize = 49;

    type Scalar = Scalar;
    type Point = Point;
    type Prepared = Comb<Point>;
    type Hash = Sha384;

    fn hash_to_group(message: &[u8], tag: &[&[u8]]) -> Point {
        hash2curve::hash_from_bytes::<Self, ExpandMsgXmd<Sha384>>(&[message], tag).expect(TAG_FITS)
    }

    fn hash_to_scalar(message: &[&[u8]], tag: &[&[u8]]) -> Scalar {
        hash2curve::hash_to_scalar::<Self, ExpandMsgXmd<Sha384>, U72>(message, tag).expect(TAG_FITS)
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
        Point::mul_by_generator_and_mul_add_vartime(response, challenge, &key)
    }

    /// One inversion serves them all.
    fn encode_all(points: [Point; 4]) -> [<Point as GroupEncoding>::Repr; 4] {
        Point::batch_normalize(&points).map(|point| point.to_bytes())
    }
}
