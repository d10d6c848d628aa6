//! P-256 with a second generator, and the hashes into it.

use alloc::borrow::Cow;

use once_cell::race::OnceBox;
use p256::elliptic_curve::consts::U48;
use p256::elliptic_curve::group::{Curve, GroupEncoding};
use p256::hash2curve::{self, ExpandMsgXmd, GroupDigest};
use p256::{AffinePoint, NistP256};
pub use p256::{ProjectivePoint as Point, Scalar};
use sha2::Sha256;

use crate::curve::{Comb, KeptCombs, Secret, secret};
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
    static H: OnceBox<Point> = OnceBox::new();
    *H.get_or_init(|| hash_to_group(&G.to_bytes(), b"generatorH").into())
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
pub struct Multiplier {
    combs: Vec<Cow<'static, Comb<Point>>>,
    /// Points, each with the index of a comb and the factor by which it is a multiple of that.
    known: Vec<(Point, usize, Secret<Scalar>)>,
}

impl Default for Multiplier {
    fn default() -> Self {
        Self { combs: Vec::new(), known: Vec::new() }.with_public(G).with_public(h())
    }
}

impl Multiplier {
    /// Prepares for a point that will come again in later calls: a generator or a key.
    #[must_use]
    pub fn with_public(mut self, point: Point) -> Self {
        static KEPT: KeptCombs<Point> = KeptCombs::new();
        self.known.push((point, self.combs.len(), secret(Scalar::ONE)));
        self.combs.push(KEPT.of(point));
        self
    }

    /// Gives `factor·point`, and prepares for multiples of that.
    pub fn scale(&mut self, point: Point, factor: Scalar) -> Point {
        let comb = Comb::new(point);
        let product = Comb::combine(&[(&comb, &factor)]);
        self.known.push((product, self.combs.len(), secret(factor)));
        self.combs.push(Cow::Owned(comb));
        product
    }

    /// `Σ sᵢ·Pᵢ`, in time that depends only on which of the points are known.
    pub fn combine(&self, terms: &[(Point, Scalar)]) -> Point {
        let prepare = |&(point, scalar): &(Point, Scalar)| match self
            .known
            .iter()
            .find(|(known, ..)| *known == point)
        {
            Some((_, index, factor)) => {
                (Cow::Borrowed(&*self.combs[*index]), secret(scalar * ***factor))
            }
            None => (Cow::Owned(Comb::new(point)), secret(scalar)),
        };
        let prepared: Vec<_> = terms.iter().map(prepare).collect();
        Comb::combine(
            &prepared.iter().map(|(comb, scalar)| (&**comb, &***scalar)).collect::<Vec<_>>(),
        )
    }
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
