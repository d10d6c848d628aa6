//! Several multiples of one point for little more than the price of one (Lim and Lee's comb).
//!
//! Most of a multiplication is doubling. A comb does four fifths of that once for its point, and a
//! sum of multiples shares the rest. The curve crates' additions are complete, so no case is special.

use alloc::borrow::Cow;

use once_cell::race::OnceBox;
use p256::elliptic_curve::{Group, PrimeField};
use subtle::{ConditionallySelectable, ConstantTimeEq};
use zeroize::{DefaultIsZeroes, Zeroizing};

use crate::prelude::*;

/// How many bits of a scalar one addition serves.
const TEETH: usize = 5;

/// The points of a curve whose scalars are written big-endian.
pub trait CurvePoint: Group + ConditionallySelectable + DefaultIsZeroes {}

impl<P: Group + ConditionallySelectable + DefaultIsZeroes> CurvePoint for P {}

/// Entry `i` is the point times `Σ 2^(j·SPACING)`, over the bits `j` that are set in `i`.
#[derive(Clone)]
pub struct Comb<P: CurvePoint>(Zeroizing<Vec<P>>);

/// Keeps the combs of the first few points that it is asked for. They must be public.
pub struct KeptCombs<P: CurvePoint>([OnceBox<Comb<P>>; 6]);

impl<P: CurvePoint> Comb<P> {
    const SPACING: usize = (P::Scalar::NUM_BITS as usize).div_ceil(TEETH);

    /// Costs nearly a multiplication.
    pub fn new(mut tooth: P) -> Self {
        let mut entries = Zeroizing::new(Vec::with_capacity(1 << TEETH));
        entries.extend([P::identity(), tooth]);
        for _ in 1..TEETH {
            tooth = (0..Self::SPACING).fold(tooth, |point, _| point.double());
            let count = entries.len();
            entries.push(tooth);
            for index in 1..count {
                let sum = entries[index] + tooth;
                entries.push(sum);
            }
        }
        Self(entries)
    }

    /// The point that it multiplies.
    pub fn point(&self) -> P {
        self.0[1]
    }

    /// `Σ sᵢ·Pᵢ`, in constant time.
    pub fn combine(terms: &[(&Self, &P::Scalar)]) -> P {
        let mut scalars = Zeroizing::new(Vec::with_capacity(terms.len() * size_of::<P::Scalar>()));
        for (_, scalar) in terms {
            scalars.extend(scalar.to_repr().as_ref().iter().rev());
        }
        let size = (P::Scalar::NUM_BITS as usize).div_ceil(8);
        (0..Self::SPACING).rev().fold(P::identity(), |sum, column| {
            let entry =
                |((comb, _), scalar): (&(&Self, _), _)| comb.select(Self::index(scalar, column));
            terms
                .iter()
                .zip(scalars.chunks(size))
                .map(entry)
                .fold(sum.double(), |sum, entry| sum + entry)
        })
    }

    /// The bits of a little-endian scalar that are under the teeth at `column`.
    fn index(scalar: &[u8], column: usize) -> usize {
        let bit =
            |at: usize| scalar.get(at / 8).map_or(0, |byte| usize::from(byte >> (at % 8) & 1));
        (0..TEETH).map(|tooth| bit(column + tooth * Self::SPACING) << tooth).sum()
    }

    /// Reads every entry, so that the index does not show.
    fn select(&self, index: usize) -> P {
        let mut chosen = P::identity();
        for (at, entry) in self.0.iter().enumerate().skip(1) {
            chosen.conditional_assign(entry, at.ct_eq(&index));
        }
        chosen
    }
}

impl<P: CurvePoint> KeptCombs<P> {
    /// None yet.
    #[expect(clippy::new_without_default, reason = "it is only for statics")]
    pub const fn new() -> Self {
        Self([const { OnceBox::new() }; _])
    }

    /// The comb of a generator or of an issuer's key.
    pub fn of(&self, point: P) -> Cow<'_, Comb<P>> {
        let mut kept = self.0.iter().map(|slot| slot.get_or_init(|| Comb::new(point).into()));
        kept.find(|comb| comb.point() == point)
            .map_or_else(|| Cow::Owned(Comb::new(point)), Cow::Borrowed)
    }
}

#[cfg(test)]
mod tests {
    use p256::elliptic_curve::Field;
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;

    fn agrees_with_the_crate<P: CurvePoint>() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let (kept, other) = (KeptCombs::new(), P::random(&mut rng));
        let edges = [P::Scalar::ZERO, P::Scalar::ONE, -P::Scalar::ONE];
        // More points than are kept.
        for scalar in edges.into_iter().chain([(); 5].map(|()| P::Scalar::random(&mut rng))) {
            let point = other * scalar + P::generator();
            let sum =
                Comb::combine(&[(&kept.of(point), &scalar), (&kept.of(other), &-scalar.square())]);
            assert_eq!(sum, point * scalar - other * scalar.square());
        }
    }

    #[test]
    fn sums_agree_with_the_crates_multiplication() {
        agrees_with_the_crate::<p256::ProjectivePoint>();
        agrees_with_the_crate::<p384::ProjectivePoint>();
    }
}
