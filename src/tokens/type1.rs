//! Token type 1: privately verifiable tokens (RFC 9578, section 5), on the VOPRF of RFC 9497.

use p384::elliptic_curve::consts::U72;
use p384::elliptic_curve::group::GroupEncoding;
use p384::elliptic_curve::point::BatchNormalize;
use p384::hash2curve::{self, ExpandMsgXmd, GroupDigest};
use p384::{AffinePoint, NistP384, ProjectivePoint as Point, Scalar};
use rand_core::CryptoRng;
use sha2::{Digest, Sha384};
use zeroize::Zeroizing;

use super::{Token, TokenInput};
use crate::codec::{Reader, Writer};
use crate::curve::{Comb, KeptCombs, Secret, random_scalar};
use crate::prelude::*;
use crate::{Result, ensure, error};

const CONTEXT: &[u8] = b"OPRFV1-\x01-P384-SHA384";
const TAG_FITS: &str = "the tag is neither empty nor long";

static KEPT: KeptCombs<Point> = KeptCombs::new();

pub(super) struct State {
    input: TokenInput,
    key: AffinePoint,
    blind: Secret<Scalar>,
    /// Of the input's point, so that the proof's multiples of the blinded one share its work.
    element: Comb<Point>,
    blinded: Vec<u8>,
}

impl State {
    /// `Blind`. Also gives the blinded element.
    pub(super) fn new(
        input: TokenInput,
        token_key: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Vec<u8>)> {
        let key = Reader::read_all(token_key, "the token key", Reader::point)?;
        let blind = random_scalar::<Scalar>(rng);
        let element = NistP384::hash_from_bytes(&[input.as_bytes()], &[b"HashToGroup-", CONTEXT]);
        let element = Comb::new(element.expect(TAG_FITS));
        let blinded = Comb::combine(&[(&element, &blind)]).to_bytes().to_vec();
        Ok((
            Self { input, key, blind: Box::new(blind), element, blinded: blinded.clone() },
            blinded,
        ))
    }

    /// `Finalize`. Takes `TokenResponse`: `evaluate_msg[Ne], evaluate_proof[Ns + Ns]`.
    pub(super) fn finalize(self, response: &[u8]) -> Result<Token> {
        let (evaluated, proof) = Reader::read_all(response, "the issuer's answer", |reader| {
            Ok((reader.point()?, [reader.scalar()?, reader.scalar()?]))
        })?;
        let (encoded, evaluated) = (AffinePoint::to_bytes(&evaluated), Comb::new(evaluated.into()));
        self.verify(&evaluated, &encoded, proof)?;

        let inverse = self.blind.invert().into_option().map(Zeroizing::new);
        let inverse = inverse.ok_or_else(|| error!(Internal, "the blind is zero"))?;
        let unblinded = Zeroizing::new(Comb::combine(&[(&evaluated, &inverse)]).to_bytes());
        let transcript = frame(&[self.input.as_bytes(), &unblinded])?;
        let output = Sha384::new_with_prefix(&*transcript).chain_update("Finalize").finalize();
        Ok(self.input.into_token(&Zeroizing::new(output)))
    }

    /// `VerifyProof` (section 2.2.2): the issuer used the key that all clients see, and no other.
    fn verify(&self, evaluated: &Comb<Point>, encoded: &[u8], proof: [Scalar; 2]) -> Result<()> {
        let [challenge, response] = proof;
        let key = self.key.to_bytes();
        let seed = Sha384::digest(frame(&[&key, &[b"Seed-", CONTEXT].concat()])?);
        let elements = frame(&[&self.blinded, encoded])?;
        let weight = hash_to_scalar(&[&frame(&[&seed])?, &[0, 0], &elements, b"Composite"]);

        let blinded_weight = Zeroizing::new(weight * **self.blind);
        let (m, z) = (
            Comb::combine(&[(&self.element, &blinded_weight)]),
            Comb::combine(&[(evaluated, &weight)]),
        );
        let t2 = Comb::combine(&[
            (&KEPT.of(Point::GENERATOR), &response),
            (&KEPT.of(self.key.into()), &challenge),
        ]);
        let t3 = Comb::combine(&[
            (&self.element, &(*blinded_weight * response)),
            (evaluated, &(weight * challenge)),
        ]);
        let [m, z, t2, t3] = Point::batch_normalize(&[m, z, t2, t3]).map(|point| point.to_bytes());
        ensure!(
            hash_to_scalar(&[&frame(&[&key, &m, &z, &t2, &t3])?, b"Challenge"]) == challenge,
            VerificationFailed,
            "the issuer's proof does not hold for the token key"
        );
        Ok(())
    }
}

/// Each part behind its length.
fn frame(parts: &[&[u8]]) -> Result<Zeroizing<Vec<u8>>> {
    let mut out = Zeroizing::new(Vec::with_capacity(parts.iter().map(|part| 2 + part.len()).sum()));
    parts.iter().try_for_each(|part| out.put_opaque::<2>("a part of the transcript", part))?;
    Ok(out)
}

fn hash_to_scalar(message: &[&[u8]]) -> Scalar {
    hash_to_scalar_tagged(message, &[b"HashToScalar-", CONTEXT])
}

/// `hash_to_field` of RFC 9380, modulo the group's order.
pub(super) fn hash_to_scalar_tagged(message: &[&[u8]], tag: &[&[u8]]) -> Scalar {
    hash2curve::hash_to_scalar::<NistP384, ExpandMsgXmd<Sha384>, U72>(message, tag).expect(TAG_FITS)
}
