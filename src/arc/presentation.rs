//! Showing a credential.

use rand_core::CryptoRng;
use subtle::{ConditionallySelectable, ConstantTimeGreater};
use zeroize::Zeroizing;

use super::group::{self, G, Multiplier, Point, Scalar, h};
use super::statements::Presentation;
use super::{Credential, Profile};
use crate::bounded::Bounded;
use crate::curve::{Comb, random_scalar};
use crate::prelude::*;
use crate::{Result, ensure, error};

/// How often a credential may be shown in one context. A nonce below it fits four bytes.
pub type Limit = Bounded<1, { 1 << 32 }>;

/// The most secrets in a proof: five, and three for each bit of the largest nonce.
const MAX_SECRETS: usize = 5 + 3 * 32;
/// The most points in a presentation: five, and one for each bit.
const MAX_POINTS: usize = 5 + 32;

impl Profile {
    /// The drafts that hide the nonce leave a limit of 1 undefined.
    pub fn require_defined(&self, limit: Limit) -> Result<()> {
        let is_defined = !self.hides_nonce || limit.get() > 1;
        ensure!(is_defined, Unsupported, "the ARC profile {} has no rate-limit of 1", self.name);
        Ok(())
    }
}

impl Credential {
    /// An encoded presentation. `nonce` is below `limit`, and must never have been used with this
    /// credential and context: that would give the same tag, and link the two.
    #[expect(clippy::many_single_char_names, reason = "named as in the draft")]
    pub fn present(
        &self,
        profile: &Profile,
        context: &[u8],
        limit: Limit,
        nonce: u32,
        rng: &mut impl CryptoRng,
    ) -> Result<Zeroizing<Vec<u8>>> {
        profile.require_defined(limit)?;
        let ([u, w, x1], m1) = (&**self.points, **self.m1);
        let [a, r, z] = core::array::from_fn(|_| random_scalar::<Scalar>(rng));
        let inverse = (m1 + Scalar::from(nonce)).invert().into_option().map(Zeroizing::new);
        let inverse = inverse.ok_or_else(|| error!(Internal, "the credential has no such tag"))?;

        let tag_base = group::tag_base(context);
        let mut multiplier = Multiplier::default().with_public(*x1).with_public(tag_base);
        let (u, tag) = (multiplier.disguise(u, *a), multiplier.scale(tag_base, *inverse));
        let shown = Presentation {
            u,
            w_commit: multiplier.combine(&[(G, *r)]) + Comb::combine(&[(&Comb::new(*w), &a)]),
            m1_commit: multiplier.combine(&[(u, m1), (h(), *z)]),
            v: multiplier.combine(&[(*x1, *z), (G, -*r)]),
            x1: *x1,
            tag,
            tag_base,
        };
        // Room for all, since growing would leave unwiped copies behind.
        let mut sent = Zeroizing::new(Vec::with_capacity(MAX_POINTS));
        sent.extend([shown.u, shown.w_commit, shown.m1_commit, shown.tag]);
        let mut secrets = Zeroizing::new(Vec::with_capacity(MAX_SECRETS));
        secrets.extend([m1, *z, -*r, nonce.into()]);

        let statement = if profile.hides_nonce {
            let (nonce_commit, bit_commits) =
                commit_to_nonce(nonce, limit, &mut secrets, &multiplier, rng);
            sent.extend([nonce_commit].iter().chain(&*bit_commits));
            shown.with_hidden_nonce(nonce_commit, &bit_commits)
        } else {
            shown.with_open_nonce(multiplier.combine(&[(tag, m1)]))
        };
        let proof = statement.prove(profile, &secrets, &multiplier, rng)?;
        Ok(Zeroizing::new([&group::encode(&sent)?[..], &proof].concat()))
    }
}

/// The weights of a hidden nonce's bits, largest first. They add up to `limit − 1`, and the last is 1.
pub fn weights(limit: Limit) -> Vec<u64> {
    let Some(powers) = (limit.get() - 1).checked_ilog2() else { return Vec::new() };
    let mut weights: Vec<u64> = (0..powers).rev().map(|exponent| 1 << exponent).collect();
    let remainder = limit.get() - (1 << powers);
    weights.insert(weights.partition_point(|&weight| weight > remainder), remainder);
    weights
}

/// Commits to the nonce and to each of its bits, and appends the secrets of that to `secrets`.
fn commit_to_nonce(
    nonce: u32,
    limit: Limit,
    secrets: &mut Vec<Scalar>,
    multiplier: &Multiplier,
    rng: &mut impl CryptoRng,
) -> (Point, Zeroizing<Vec<Point>>) {
    let (weights, nonce_blind) = (weights(limit), random_scalar::<Scalar>(rng));
    let (count, start) = (weights.len(), secrets.len() + 1);
    secrets.push(*nonce_blind);
    secrets.resize(start + 3 * count, Scalar::ZERO);

    let (mut nonce_left, mut blind_left) = (u64::from(nonce), nonce_blind.clone());
    let commit = |(i, weight): (usize, &u64)| {
        let bit = !weight.ct_gt(&nonce_left);
        nonce_left -= u64::conditional_select(&0, weight, bit);
        // The last blind makes the weighted commitments add up to the nonce's.
        let blind = if i + 1 < count { random_scalar(rng) } else { blind_left.clone() };
        *blind_left -= *blind * Scalar::from(*weight);
        secrets[start + i] = Scalar::conditional_select(&Scalar::ZERO, &Scalar::ONE, bit);
        secrets[start + count + i] = *blind;
        secrets[start + 2 * count + i] = Scalar::conditional_select(&blind, &Scalar::ZERO, bit);
        multiplier.combine(&[(h(), *blind)]) + Point::conditional_select(&Point::IDENTITY, &G, bit)
    };
    let bit_commits = Zeroizing::new(weights.iter().enumerate().map(commit).collect());
    (multiplier.combine(&[(G, nonce.into()), (h(), *nonce_blind)]), bit_commits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_reach_every_nonce_and_no_other() {
        let weights = |limit| weights(Limit::new(limit).unwrap());
        assert_eq!(weights(10), [4, 2, 2, 1]);
        assert_eq!(weights(100), [36, 32, 16, 8, 4, 2, 1]);
        assert_eq!(weights(1 << 32).len(), 32);
        for limit in 2..300 {
            let weights = weights(limit);
            assert_eq!((weights.iter().sum::<u64>(), weights.last()), (limit - 1, Some(&1)));
            let rest =
                |nonce: u64| weights.iter().fold(nonce, |n, &w| n.checked_sub(w).unwrap_or(n));
            assert!((0..limit).all(|nonce| rest(nonce) == 0), "{limit}");
        }
    }
}
