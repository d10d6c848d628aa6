//! The limbs at their bounds, with overflow checks on. `tests/parsers/fields.rs` compares every
//! operation on seeded values.

use elliptic_curve::hazmat::FieldArithmetic;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::*;
use crate::curve::p256::P256;
use crate::curve::p384::P384;
use crate::prelude::*;

type Theirs<C> = <C as FieldArithmetic>::FieldElement;

fn radix<C: Prime<N>, const N: usize>(at: usize) -> i32 {
    1 << if at + 1 < N { C::LIMB_BITS } else { Limbs::<C, N>::TOP_BITS }
}

fn bound<C: Prime<N>, const N: usize>(at: usize) -> i32 {
    radix::<C, N>(at) / 4 * 5
}

/// Limbs all at one edge, at alternating edges, and at edges drawn at random; and `p` and `−p`.
fn extremes<C: Prime<N>, const N: usize>() -> Vec<Limbs<C, N>> {
    const EDGES: usize = 8;
    let edge = |at: usize, which: usize| {
        let (radix, bound) = (radix::<C, N>(at), bound::<C, N>(at));
        [bound, -bound, radix, -radix, radix - 1, -1, 0, 1][which % EDGES]
    };
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut all: Vec<[i32; N]> = Vec::new();
    for which in 0..EDGES {
        all.push(core::array::from_fn(|at| edge(at, which)));
        all.push(core::array::from_fn(|at| edge(at, which ^ (at % 2))));
    }
    for choices in [2, EDGES].repeat(20) {
        all.push(core::array::from_fn(|at| edge(at, rng.next_u32() as usize % choices)));
    }
    all.extend([Limbs::<C, N>::modulus(), Limbs::<C, N>::modulus().map(|limb| -limb)]);
    all.into_iter().map(Limbs::new).collect()
}

fn holds_at_the_extremes<C: BaseField<N>, const N: usize, F: PrimeField<Repr = FieldBytes<C>>>() {
    let over_r = F::TWO_INV.pow_vartime([Limbs::<C, N>::R_BITS.into()]);
    let value = |limbs: Limbs<C, N>| {
        let is_bounded = |(at, limb): (usize, &i32)| limb.abs() <= bound::<C, N>(at);
        assert!(limbs.0.iter().enumerate().all(is_bounded), "{limbs:x?}");
        over_r
            * limbs.0.iter().rev().fold(F::ZERO, |sum, limb| {
                let magnitude = F::from(limb.unsigned_abs().into());
                sum * F::from(1 << C::LIMB_BITS) + if *limb < 0 { -magnitude } else { magnitude }
            })
    };
    let all: Vec<_> = extremes::<C, N>().into_iter().map(|limbs| (limbs, value(limbs))).collect();
    for &(a, their_a) in &all {
        assert_eq!(Element(a).to_repr(), their_a.to_repr());
        assert_eq!(bool::from(Element(a).is_zero()), their_a == F::ZERO);
        assert_eq!(value(a.squared()), their_a.square());
        for &(b, their_b) in &all {
            assert_eq!(value(a.plus(&b)), their_a + their_b);
            assert_eq!(value(a.minus(&b)), their_a - their_b);
            assert_eq!(value(a.times(&b)), their_a * their_b);
        }
    }
}

fn has_the_constants_of<A: PrimeField<Repr: Debug + Eq>, B: PrimeField<Repr = A::Repr>>() {
    fn constants<F: PrimeField>() -> ([F::Repr; 7], [u32; 3], String) {
        let roots = (F::MULTIPLICATIVE_GENERATOR, F::ROOT_OF_UNITY, F::ROOT_OF_UNITY_INV);
        let elements = [F::ZERO, F::ONE, F::TWO_INV, F::DELTA, roots.0, roots.1, roots.2];
        let modulus = F::MODULUS.to_lowercase();
        (elements.map(|element| element.to_repr()), [F::NUM_BITS, F::CAPACITY, F::S], modulus)
    }
    assert_eq!(constants::<A>(), constants::<B>());
}

#[test]
#[should_panic = "overflow"]
fn limbs_beyond_their_bound_would_be_noticed() {
    let limbs = Limbs::<P256, 9>::new([i32::MAX; 9]);
    limbs.times(&limbs);
}

#[test]
fn every_operation_keeps_the_bound_and_the_value() {
    holds_at_the_extremes::<P256, 9, Theirs<p256::NistP256>>();
    holds_at_the_extremes::<P384, 14, Theirs<p384::NistP384>>();
}

#[test]
fn the_constants_are_the_crates() {
    has_the_constants_of::<Element<P256, 9>, Theirs<p256::NistP256>>();
    has_the_constants_of::<Element<P384, 14>, Theirs<p384::NistP384>>();
}
