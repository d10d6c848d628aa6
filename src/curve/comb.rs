//! Several multiples of one point for little more than the price of one: Lim and Lee's comb, with
//! Hamburg's digits of ±1, which halve its table.
//!
//! Most of a multiplication is doubling. A comb does five sixths of that once for its point, and a
//! sum of multiples shares the rest. The curve crates' additions are complete, so no case is special.

use alloc::sync::Arc;
use core::array;

use elliptic_curve::{Field, Group, PrimeField};
use spin::Mutex;
use subtle::{Choice, ConditionallySelectable};
use zeroize::{DefaultIsZeroes, Zeroizing};

use crate::prelude::*;

/// How many digits of a scalar one addition serves.
const TEETH: usize = 6;
const ENTRIES: usize = 1 << (TEETH - 1);
const MOST_KEPT: usize = 8;

/// The points of a curve whose scalars are written big-endian.
pub trait CurvePoint: Group + ConditionallySelectable + DefaultIsZeroes {}

impl<P: Group + ConditionallySelectable + DefaultIsZeroes> CurvePoint for P {}

/// Entry `i` is the point times `Σ ±2^(j·SPACING)`, with a plus for the last tooth `j` and for those
/// that are set in `i`.
pub struct Comb<P: CurvePoint>(Zeroizing<Vec<P>>);

/// Keeps the combs of the points that it was last asked for. They must be public.
pub struct KeptCombs<P: CurvePoint>(Mutex<Vec<(P, Arc<Comb<P>>)>>);

impl<P: CurvePoint> Comb<P> {
    const SPACING: usize = (P::Scalar::NUM_BITS as usize).div_ceil(TEETH);

    /// Costs nearly a multiplication.
    pub fn new(point: P) -> Self {
        let mut teeth = Zeroizing::new([point; TEETH]);
        for at in 1..TEETH {
            teeth[at] = (0..Self::SPACING).fold(teeth[at - 1], |tooth, _| tooth.double());
        }
        let [lower @ .., last] = &*teeth;
        let mut entries = Zeroizing::new(Vec::with_capacity(ENTRIES));
        entries.push(lower.iter().fold(*last, |sum, tooth| sum + -*tooth));
        for minus_to_plus in lower.iter().map(P::double) {
            for at in 0..entries.len() {
                let entry = entries[at] + minus_to_plus;
                entries.push(entry);
            }
        }
        Self(entries)
    }

    /// `Σ sᵢ·Pᵢ`, in constant time.
    pub fn combine(terms: &[(&Self, &P::Scalar)]) -> P {
        let signs: Vec<_> = terms.iter().map(|(_, scalar)| Self::signs(scalar)).collect();
        (0..Self::SPACING).rev().fold(P::identity(), |sum, column| {
            let entries = terms.iter().zip(&signs).map(|((comb, _), signs)| comb.at(column, signs));
            entries.fold(sum.double(), |sum, entry| sum + entry)
        })
    }

    /// Little-endian bits `bᵢ` such that the scalar is `Σ (2bᵢ − 1)·2ⁱ`.
    fn signs(scalar: &P::Scalar) -> Zeroizing<Vec<u8>> {
        // 2^SPACING itself may not fit a `u64`.
        let tooth = P::Scalar::from(1 << (Self::SPACING - 1)).double();
        let power = (1..TEETH).fold(tooth, |power, _| power * tooth);
        let bits = (power - P::Scalar::ONE + scalar) * P::Scalar::TWO_INV;
        Zeroizing::new(bits.to_repr().as_ref().iter().rev().copied().collect())
    }

    /// The multiple for the signs under the teeth. Reads every entry, so that they do not show.
    fn at(&self, column: usize, signs: &[u8]) -> P {
        let bit = |at: usize| signs.get(at / 8).map_or(0, |byte| byte >> (at % 8) & 1);
        let sign = |tooth: usize| bit(column + tooth * Self::SPACING);
        // Where the last sign is a minus, it is the opposite of the entry for the opposite signs.
        let is_opposite = sign(TEETH - 1) ^ 1;
        let index: [_; TEETH - 1] = array::from_fn(|tooth| Choice::from(sign(tooth) ^ is_opposite));
        let chosen = choose(&self.0, &index);
        P::conditional_select(&chosen, &-chosen, is_opposite.into())
    }
}

/// The entry whose index has these bits, the lowest first.
fn choose<P: CurvePoint>(entries: &[P], index: &[Choice]) -> P {
    let (lower, upper) = entries.split_at(entries.len() / 2);
    match index {
        [] => entries[0],
        [bit] => P::conditional_select(&lower[0], &upper[0], *bit),
        [rest @ .., top] => P::conditional_select(&choose(lower, rest), &choose(upper, rest), *top),
    }
}

impl<P: CurvePoint> KeptCombs<P> {
    /// None yet.
    #[expect(clippy::new_without_default, reason = "it is only for statics")]
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The comb of a point that will come again, such as a generator or an issuer's key.
    pub fn of(&self, point: P) -> Arc<Comb<P>> {
        // Waiting could be for ever, as a trap releases no lock.
        let Some(mut kept) = self.0.try_lock() else { return Arc::new(Comb::new(point)) };
        let place = kept.iter().position(|(known, _)| *known == point);
        let comb = place.map_or_else(|| Arc::new(Comb::new(point)), |place| kept.remove(place).1);
        kept.truncate(MOST_KEPT - 1);
        kept.insert(0, (point, Arc::clone(&comb)));
        comb
    }
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;
    use crate::curve::{p256, p384};

    fn agrees_with_the_crate<P: CurvePoint>() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let (kept, other) = (KeptCombs::new(), P::random(&mut rng));
        let edges = [P::Scalar::ZERO, P::Scalar::ONE, -P::Scalar::ONE];
        for scalar in edges.into_iter().chain([(); MOST_KEPT].map(|()| P::Scalar::random(&mut rng)))
        {
            let point = other * scalar + P::generator();
            let sum =
                Comb::combine(&[(&kept.of(point), &scalar), (&kept.of(other), &-scalar.square())]);
            assert_eq!(sum, point * scalar - other * scalar.square());
        }
        assert_eq!(kept.0.lock().len(), MOST_KEPT);
    }

    #[test]
    fn a_lock_that_is_never_released_holds_nothing_up() {
        let (kept, point) = (KeptCombs::new(), p256::Point::GENERATOR);
        let _abandoned = kept.0.lock();
        assert_eq!(Comb::combine(&[(&kept.of(point), &p256::Scalar::ONE)]), point);
    }

    #[test]
    fn sums_agree_with_the_crates_multiplication() {
        agrees_with_the_crate::<p256::Point>();
        agrees_with_the_crate::<p384::Point>();
    }
}
