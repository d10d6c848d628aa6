//! P-256 with a second generator, and the hashes into it.

use std::sync::LazyLock;

use p256::elliptic_curve::consts::U48;
use p256::elliptic_curve::group::{Curve, GroupEncoding};
use p256::elliptic_curve::ops::LinearCombination;
use p256::hash2curve::{self, ExpandMsgXmd, GroupDigest};
use p256::{AffinePoint, NistP256};
pub use p256::{ProjectivePoint as Point, Scalar};
use sha2::Sha256;

use crate::{Result, ensure};

pub(super) const CONTEXT: &[u8] = b"ARCV1-P256";
/// The bytes of an encoded point.
pub const POINT_SIZE: usize = 33;

const TAG_FITS: &str = "the tag is neither empty nor long";

/// The usual generator.
pub const G: Point = Point::GENERATOR;

/// The generator whose logarithm nobody knows.
pub static H: LazyLock<Point> = LazyLock::new(|| hash_to_group(&G.to_bytes(), b"generatorH"));

/// The point from which the tags of a presentation context are made.
pub fn tag_base(presentation_context: &[u8]) -> Point {
    hash_to_group(presentation_context, b"Tag")
}

/// The attribute m2, which binds a credential to its request context.
pub fn context_attribute(request_context: &[u8]) -> Scalar {
    hash_to_scalar(request_context, b"requestContext")
}

/// `Σ sᵢ·Pᵢ` in constant time. Terms are taken in pairs, which share their doublings on the stack.
pub fn combine(terms: &[(Point, Scalar)]) -> Point {
    let (pairs, rest) = terms.as_chunks::<2>();
    pairs.iter().map(Point::lincomb).chain(rest.iter().map(|(point, s)| point * s)).sum()
}

/// The points, one after another. One inversion serves them all.
pub fn encode(points: &[Point]) -> Result<Vec<u8>> {
    let mut affine = vec![AffinePoint::IDENTITY; points.len()];
    Point::batch_normalize(points, &mut affine);
    ensure!(
        !affine.iter().any(|point| point.is_identity().into()),
        VerificationFailed,
        "a point of the credential's proof is the identity"
    );
    Ok(affine.iter().flat_map(GroupEncoding::to_bytes).collect())
}

pub(super) fn hash_to_scalar(message: &[u8], info: &[u8]) -> Scalar {
    let tag = [b"HashToScalar-", CONTEXT, info];
    hash2curve::hash_to_scalar::<NistP256, ExpandMsgXmd<Sha256>, U48>(&[message], &tag)
        .expect(TAG_FITS)
}

fn hash_to_group(message: &[u8], info: &[u8]) -> Point {
    NistP256::hash_from_bytes(&[message], &[b"HashToGroup-", CONTEXT, info]).expect(TAG_FITS)
}
