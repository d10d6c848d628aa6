//! Schnorr proofs of linear relations between points, made non-interactive as each profile says.

use elliptic_curve::array::Array;
use elliptic_curve::consts::U48;
use elliptic_curve::ops::Reduce;
use rand_core::CryptoRng;
use shake::Shake128;
use shake::digest::{ExtendableOutput, Update};
use zeroize::Zeroizing;

use super::group::{self, CONTEXT, Multiplier, Point, Scalar};
use super::profile::{Profile, Transcript};
use crate::codec::{Reader, Writer};
use crate::curve::random_scalar;
use crate::prelude::*;
use crate::{Result, ensure};

const SCALAR_SIZE: usize = 32;

/// That the prover knows secrets which satisfy some equations. Every order in it is hashed.
pub struct Statement {
    name: &'static str,
    points: Zeroizing<Vec<Point>>,
    equations: Vec<Equation>,
}

/// `points[result] = Σ secrets[s]·points[p]`, over the terms `(s, p)`.
struct Equation {
    result: u8,
    terms: Vec<(u8, u8)>,
}

impl Statement {
    pub(super) fn new(name: &'static str, points: Vec<Point>) -> Self {
        Self { name, points: points.into(), equations: Vec::new() }
    }

    /// Adds an equation. Each term is the index of a secret and that of a point.
    pub(super) fn require(mut self, result: u8, terms: &[(u8, u8)]) -> Self {
        self.equations.push(Equation { result, terms: terms.into() });
        self
    }

    /// The challenge, and a response for each of `secrets`.
    pub fn prove(
        &self,
        profile: &Profile,
        secrets: &[Scalar],
        multiplier: &Multiplier,
        rng: &mut impl CryptoRng,
    ) -> Result<Zeroizing<Vec<u8>>> {
        let masks: Vec<Zeroizing<Scalar>> = secrets.iter().map(|_| random_scalar(rng)).collect();
        let commitments = self.commitments(multiplier, |index| *masks[index], None);
        let challenge = self.challenge(profile, &commitments)?;
        let weight = response_weight(profile, challenge);
        let responses = masks.iter().zip(secrets).map(|(mask, secret)| **mask + weight * secret);
        let mut proof = Zeroizing::new(Vec::with_capacity((1 + secrets.len()) * SCALAR_SIZE));
        proof.extend([challenge].into_iter().chain(responses).flat_map(Scalar::to_bytes));
        Ok(proof)
    }

    /// Reads a proof and checks it.
    pub fn verify(&self, profile: &Profile, proof: &mut Reader<'_>) -> Result<()> {
        let terms = self.equations.iter().flat_map(|equation| &equation.terms);
        let last_secret = terms.map(|&(secret, _)| secret).max().unwrap_or(0);
        let challenge: Scalar = proof.scalar()?;
        let responses = (0..=last_secret).map(|_| proof.scalar()).collect::<Result<Vec<_>>>()?;
        let weight = -response_weight(profile, challenge);
        let commitments =
            self.commitments(&Multiplier::default(), |index| responses[index], Some(weight));
        ensure!(
            self.challenge(profile, &commitments)? == challenge,
            VerificationFailed,
            "the proof of the {} does not hold in the ARC profile {}",
            self.name,
            profile.name
        );
        Ok(())
    }

    /// Each equation's right side with `stand_in` for the secrets, plus a multiple of its left.
    fn commitments(
        &self,
        multiplier: &Multiplier,
        stand_in: impl Fn(usize) -> Scalar,
        weight: Option<Scalar>,
    ) -> Zeroizing<Vec<Point>> {
        let point = |index: u8| self.points[usize::from(index)];
        let commit = |Equation { result, terms }: &Equation| {
            let right = terms.iter().map(|&(secret, base)| (point(base), stand_in(secret.into())));
            let left = weight.map(|weight| (point(*result), weight));
            multiplier.combine(&Zeroizing::new(right.chain(left).collect::<Vec<_>>()))
        };
        Zeroizing::new(self.equations.iter().map(commit).collect())
    }

    fn challenge(&self, profile: &Profile, commitments: &[Point]) -> Result<Scalar> {
        let label = [CONTEXT, self.name.as_bytes()].concat();
        let encoded = group::encode(&Zeroizing::new([&self.points, commitments].concat()))?;
        let (points, commitments) = encoded.split_at(self.points.len() * group::POINT_SIZE);
        let statement = self.describe(points);
        // The points are a token's, so the transcript must not grow and leave a copy of them.
        let room = 64 + label.len() + statement.len() + 2 * encoded.len();
        let mut transcript = Zeroizing::new(Vec::with_capacity(room));
        match profile.transcript {
            Transcript::Points => {
                for point in encoded.chunks(group::POINT_SIZE) {
                    transcript.put_opaque::<2>("a point", point)?;
                }
                return Ok(group::hash_to_scalar(&transcript, &label));
            }
            Transcript::PrefixedLabel => {
                transcript.put_opaque::<4>("the label", &label)?;
                transcript.put_opaque::<4>("the statement", &statement)?;
            }
            Transcript::HashedLabel => {
                transcript.put([0; 32]);
                transcript.put(squeeze::<32>(b"fiat-shamir/session-id", &label));
                transcript.put(&statement);
            }
        }
        transcript.put(commitments);
        let wide: Array<u8, U48> = squeeze(b"sigma-proofs_Shake128_P256", &transcript).into();
        Ok(Scalar::reduce(&wide))
    }

    /// The equations in little-endian words of four bytes, and then the encoded points.
    fn describe(&self, points: &[u8]) -> Zeroizing<Vec<u8>> {
        let mut words = vec![self.equations.len()];
        for Equation { result, terms } in &self.equations {
            words.extend([usize::from(*result), terms.len()]);
            words.extend(terms.iter().flat_map(|&(secret, base)| [secret, base].map(usize::from)));
        }
        let bytes = words.iter().flat_map(|word| word.to_le_bytes().into_iter().take(4));
        Zeroizing::new([&bytes.collect::<Vec<_>>(), points].concat())
    }
}

/// What a secret is multiplied by before it is added to its mask.
fn response_weight(profile: &Profile, challenge: Scalar) -> Scalar {
    if profile.transcript == Transcript::Points { -challenge } else { challenge }
}

/// SHAKE128 of `data`, after a first block that holds only `iv`.
fn squeeze<const N: usize>(iv: &[u8], data: &[u8]) -> [u8; N] {
    let (mut block, mut out) = ([0; 168], [0; N]);
    block[..iv.len()].copy_from_slice(iv);
    Shake128::default().chain(block).chain(data).finalize_xof_into(&mut out);
    out
}
