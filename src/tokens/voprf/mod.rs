//! The client of RFC 9497's VOPRF, which makes privately verifiable tokens (RFC 9578, section 5).
//! One proof covers any number of them.

mod nist;
#[cfg(feature = "batches")]
mod ristretto;
mod suite;
mod sum;

use elliptic_curve::Field;
use elliptic_curve::group::GroupEncoding;
use rand_core::CryptoRng;
use sha2::Digest;
use zeroize::Zeroizing;

#[cfg(feature = "batches")]
pub(super) use self::ristretto::Ristretto255;
pub(super) use self::suite::{Proof, Suite};
use self::sum::Sum;
use super::{Token, TokenInput};
use crate::codec::{Reader, Writer};
use crate::curve::Secret;
pub(super) use crate::curve::p384::P384;
use crate::prelude::*;
use crate::{Result, ensure, error};

/// An issuer's public key.
pub(super) struct Key<S: Suite> {
    point: S::Point,
    encoded: Vec<u8>,
}

/// One token that waits for the issuer.
pub(super) struct Blinded<S: Suite> {
    input: TokenInput,
    blind: Secret<S::Scalar>,
    /// The input's point, so that the proof's multiples of the blinded one share its work.
    element: S::Prepared,
    /// The blinded element, for the issuer.
    pub encoded: Vec<u8>,
}

/// `Finalize`, a token at a time. The tokens come out only once the proof holds for them all.
pub(super) struct Finalizer<'a, S: Suite> {
    key: &'a Key<S>,
    proof: Proof<S>,
    /// `M` of section 2.2.2: the weighted sum of the blinded elements.
    blinded: Sum<S>,
    /// `Z`: that of the evaluated ones.
    evaluated: Sum<S>,
    tokens: Vec<Token>,
}

impl<S: Suite> Key<S> {
    pub(super) fn decode(token_key: &[u8]) -> Result<Self> {
        let point = Reader::read_all(token_key, "the token key", S::read_element)?;
        Ok(Self { point, encoded: token_key.into() })
    }

    /// Takes the `TokenResponse` for one token: `evaluate_msg[Ne], evaluate_proof[Ns + Ns]`.
    pub(super) fn finalize(&self, blinded: Blinded<S>, response: &[u8]) -> Result<Token> {
        let (evaluated, proof) = Reader::read_all(response, "the issuer's answer", |reader| {
            Ok((reader.bytes(S::ELEMENT_LEN)?, Proof::read(reader)?))
        })?;
        let mut finalizer = Finalizer::new(self, proof);
        finalizer.unblind(blinded, evaluated)?;
        finalizer.verify()?.pop().ok_or_else(|| error!(Internal, "no token was unblinded"))
    }
}

impl<S: Suite> Blinded<S> {
    /// `Blind`.
    pub(super) fn new(input: TokenInput, rng: &mut impl CryptoRng) -> Self {
        let blind = Box::new(S::random_scalar(rng));
        let element =
            S::prepare(S::hash_to_group(input.as_bytes(), &[b"HashToGroup-", S::CONTEXT]));
        let encoded = S::combine(&[(&element, &blind)]).to_bytes().as_ref().into();
        Self { input, blind, element, encoded }
    }
}

impl<'a, S: Suite> Finalizer<'a, S> {
    pub(super) fn new(key: &'a Key<S>, proof: Proof<S>) -> Self {
        Self { key, proof, blinded: Sum::new(), evaluated: Sum::new(), tokens: Vec::new() }
    }

    /// Takes the next token, with the element that the issuer gave for it.
    pub(super) fn unblind(&mut self, blinded: Blinded<S>, evaluated: &[u8]) -> Result<()> {
        let weight = self.weight(&blinded.encoded, evaluated)?;
        let evaluated =
            S::prepare(Reader::read_all(evaluated, "the issuer's answer", S::read_element)?);
        let Blinded { input, blind, element, .. } = blinded;

        let inverse = blind.invert().into_option().map(Zeroizing::new);
        let inverse = inverse.ok_or_else(|| error!(Internal, "the blind is zero"))?;
        let unblinded = Zeroizing::new(S::combine(&[(&evaluated, &inverse)]).to_bytes());
        let transcript = frame(&[input.as_bytes(), (*unblinded).as_ref()])?;
        let output = S::Hash::new_with_prefix(&*transcript).chain_update("Finalize").finalize();
        self.tokens.push(input.into_token(&Zeroizing::new(output)));
        self.blinded.add(element, weight * **blind);
        self.evaluated.add(evaluated, weight);
        Ok(())
    }

    /// `VerifyProof` (section 2.2.2).
    pub(super) fn verify(self) -> Result<Vec<Token>> {
        let (m, z, proof) = (&self.blinded, &self.evaluated, &self.proof);
        let t2 = S::key_commitment(self.key.point, proof);
        let t3 = Sum::combine(&[(m, proof.response), (z, proof.challenge)]);
        let [m, z, t2, t3] = S::encode_all([m.total(), z.total(), t2, t3]);
        let points = frame(&[&self.key.encoded, m.as_ref(), z.as_ref(), t2.as_ref(), t3.as_ref()])?;
        ensure!(
            hash_to_scalar::<S>(&[&points, b"Challenge"]) == self.proof.challenge,
            VerificationFailed,
            "the issuer's proof does not hold for the token key"
        );
        Ok(self.tokens)
    }

    /// The next `dᵢ` of `ComputeComposites`.
    fn weight(&self, blinded: &[u8], evaluated: &[u8]) -> Result<S::Scalar> {
        let index =
            u16::try_from(self.tokens.len()).map_err(|_| error!(Internal, "too many tokens"))?;
        let seed = S::Hash::digest(frame(&[&self.key.encoded, &[b"Seed-", S::CONTEXT].concat()])?);
        let (seed, elements) = (frame(&[&seed])?, frame(&[blinded, evaluated])?);
        Ok(hash_to_scalar::<S>(&[&seed, &index.to_be_bytes(), &elements, b"Composite"]))
    }
}

/// Each part behind its length.
fn frame(parts: &[&[u8]]) -> Result<Zeroizing<Vec<u8>>> {
    let mut out = Zeroizing::new(Vec::with_capacity(parts.iter().map(|part| 2 + part.len()).sum()));
    parts.iter().try_for_each(|part| out.put_opaque::<2>("a part of the transcript", part))?;
    Ok(out)
}

fn hash_to_scalar<S: Suite>(message: &[&[u8]]) -> S::Scalar {
    S::hash_to_scalar(message, &[b"HashToScalar-", S::CONTEXT])
}
