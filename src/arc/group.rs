//! P-256 with a second generator, and the hashes into it.

use alloc::sync::Arc;

use elliptic_curve::consts::U48;
use elliptic_curve::group::{Curve, GroupEncoding};
use hash2curve::ExpandMsgXmd;
use sha2::Sha256;
use spin::Once;
use zeroize::Zeroizing;

use crate::curve::p256::{AffinePoint, KEPT_COMBS, P256};
pub use crate::curve::p256::{Point, Scalar};
use crate::curve::{Comb, Secret, secret};
use crate::prelude::*;
use crate::{Result, ensure};

pub(super) const CONTEXT: &[u8] = b"ARCV1-P256";
/// The bytes of an encoded point.
pub const POINT_SIZE: usize = 33;

const TAG_FITS: &str = "the tag is neither empty nor long";

/// The usual generator.
pub const G: Point = Point::GENERATOR;

/// The generator whose logarithm nobody knows.
pub fn h() -> Point {
    static H: Once<Point> = Once::new();
    // Hashed outside `call_once`, where a trap would leave later callers waiting.
    let point = H.get().copied().unwrap_or_else(|| hash_to_group(&G.to_bytes(), b"generatorH"));
    *H.call_once(|| point)
}

/// The point from which the tags of a presentation context are made.
pub fn tag_base(presentation_context: &[u8]) -> Point {
    hash_to_group(presentation_context, b"Tag")
}

/// The attribute m2, which binds a credential to its request context.
pub fn context_attribute(request_context: &[u8]) -> Scalar {
    hash_to_scalar(request_context, b"requestContext")
}

/// Multiplies points, and is quicker with the generators and with those that it has been told of.
///
/// Time shows whether a point is known. So a credential's points, which the issuer chose, must go
/// through [`Self::disguise`] or a [`Comb`] of their own, and never be looked up.
pub struct Multiplier(Vec<(Secret<Point>, Multiple)>);

/// A point, as a factor times the point of a comb.
struct Multiple {
    comb: Arc<Comb<Point>>,
    factor: Secret<Scalar>,
}

impl Default for Multiplier {
    fn default() -> Self {
        Self(Vec::new()).with_public(G).with_public(h())
    }
}

impl Multiplier {
    /// Prepares for a point that will come again in later calls: a generator, a key or a tag base.
    #[must_use]
    pub fn with_public(mut self, point: Point) -> Self {
        self.0.push((
            secret(point),
            Multiple { comb: KEPT_COMBS.of(point), factor: secret(Scalar::ONE) },
        ));
        self
    }

    /// Gives `factor·point`, and prepares for multiples of that.
    pub fn scale(&mut self, point: Point, factor: Scalar) -> Point {
        self.remember(self.multiple(point, factor))
    }

    /// As [`Self::scale`], for a secret point. It takes as long whichever point that is.
    pub fn disguise(&mut self, point: &Point, factor: Scalar) -> Point {
        self.remember(Multiple::afresh(*point, factor))
    }

    /// `Σ sᵢ·Pᵢ`, in time that depends only on which of the points are known.
    pub fn combine(&self, terms: &[(Point, Scalar)]) -> Point {
        let mut multiples: Vec<Multiple> = Vec::new();
        for term in terms.iter().map(|&(point, scalar)| self.multiple(point, scalar)) {
            match multiples.iter_mut().find(|like| Arc::ptr_eq(&like.comb, &term.comb)) {
                Some(like) => **like.factor += **term.factor,
                None => multiples.push(term),
            }
        }
        let terms: Vec<_> = multiples.iter().map(|term| (&*term.comb, &**term.factor)).collect();
        Comb::combine(&terms)
    }

    fn remember(&mut self, multiple: Multiple) -> Point {
        let product = Comb::combine(&[(&multiple.comb, &multiple.factor)]);
        self.0.push((secret(product), multiple));
        product
    }

    fn multiple(&self, point: Point, scalar: Scalar) -> Multiple {
        match self.0.iter().find(|(known, _)| ***known == point) {
            Some((_, Multiple { comb, factor })) => {
                Multiple { comb: Arc::clone(comb), factor: secret(scalar * ***factor) }
            }
            None => Multiple::afresh(point, scalar),
        }
    }
}

impl Multiple {
    fn afresh(point: Point, factor: Scalar) -> Self {
        Self { comb: Arc::new(Comb::new(point)), factor: secret(factor) }
    }
}

/// The points, one after another. One inversion serves them all.
pub fn encode(points: &[Point]) -> Result<Zeroizing<Vec<u8>>> {
    let mut affine = Zeroizing::new(vec![AffinePoint::IDENTITY; points.len()]);
    Point::batch_normalize(points, &mut affine);
    ensure!(
        !affine.iter().any(|point| point.is_identity().into()),
        VerificationFailed,
        "a point of the credential's proof is the identity"
    );
    let mut encoded = Zeroizing::new(Vec::with_capacity(points.len() * POINT_SIZE));
    encoded.extend(affine.iter().flat_map(GroupEncoding::to_bytes));
    Ok(encoded)
}

pub(super) fn hash_to_scalar(message: &[u8], info: &[u8]) -> Scalar {
    let tag = [b"HashToScalar-", CONTEXT, info];
    hash2curve::hash_to_scalar::<P256, ExpandMsgXmd<Sha256>, U48>(&[message], &tag).expect(TAG_FITS)
}

fn hash_to_group(message: &[u8], info: &[u8]) -> Point {
    let tag = [b"HashToGroup-", CONTEXT, info];
    hash2curve::hash_from_bytes::<P256, ExpandMsgXmd<Sha256>>(&[message], &tag).expect(TAG_FITS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_secret_point_that_equals_a_known_one_shares_no_work_with_it() {
        let (key, factor) = (G * Scalar::from(5_u32), Scalar::from(7_u32));
        for point in [G, h(), key] {
            let mut multiplier = Multiplier::default().with_public(key);
            assert_eq!(multiplier.disguise(&point, factor), point * factor);
            let ((_, disguised), known) = multiplier.0.split_last().unwrap();
            assert!(known.iter().all(|(_, known)| !Arc::ptr_eq(&known.comb, &disguised.comb)));
        }
    }
}
