//! Obtaining a credential.

use rand_core::CryptoRng;
use zeroize::Zeroizing;

use super::Profile;
use super::group::{self, G, Multiplier, Point, Scalar, h};
use super::statements::{self, PublicKey, Response};
use crate::Result;
use crate::codec::Reader;
use crate::curve::{Comb, Secret, random_scalar, secret};
use crate::prelude::*;

/// The secrets that turn an issuer's answer into a credential. Finalising uses them up.
pub struct PendingCredential {
    profile: &'static Profile,
    key: PublicKey,
    /// m1, m2, r1, r2.
    secrets: Secret<[Scalar; 4]>,
    commitments: [Point; 2],
}

/// A MAC `(U, W)` on the secret attribute m1 and on a request context. Wiped when dropped.
pub struct Credential {
    pub(super) m1: Secret<Scalar>,
    /// `U`, `W` and the issuer's `X1`.
    pub(super) points: Secret<[Point; 3]>,
}

impl PublicKey {
    /// Reads a key.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        Reader::read_all(bytes, "the token key", three_points).map(Self)
    }
}

impl PendingCredential {
    /// Also gives the encoded request: `M1, M2, proof`.
    pub fn new(
        profile: &'static Profile,
        key: PublicKey,
        request_context: &[u8],
        rng: &mut impl CryptoRng,
    ) -> Result<(Self, Vec<u8>)> {
        let m2 = group::context_attribute(request_context);
        let [m1, r1, r2] = core::array::from_fn(|_| random_scalar::<Scalar>(rng));
        let secrets = secret([*m1, m2, *r1, *r2]);
        let multiplier = Multiplier::default();
        let commitments =
            [(*m1, *r1), (m2, *r2)].map(|(m, r)| multiplier.combine(&[(G, m), (h(), r)]));
        let proof =
            statements::request(commitments).prove(profile, &**secrets, &multiplier, rng)?;
        let request = [&group::encode(&commitments)?[..], &proof].concat();
        Ok((Self { profile, key, secrets, commitments }, request))
    }

    /// Checks the issuer's proof, which is what stops it from marking a client with a special key.
    pub fn finalize(self, response: &[u8]) -> Result<Credential> {
        let Response { u, encrypted_w, aux: [a0, a1, a2], .. } =
            Reader::read_all(response, "the issuer's answer", |reader| {
                let (u, encrypted_w) = (reader.point()?, reader.point()?);
                let response =
                    Response { u, encrypted_w, aux: three_points(reader)?, h_aux: reader.point()? };
                let statement = statements::response(&self.key, self.commitments, &response);
                statement.verify(self.profile, reader).map(|()| response)
            })?;
        let [m1, _, r1, r2] = &**self.secrets;
        let w = encrypted_w - a0 - Comb::combine(&[(&Comb::new(a1), r1), (&Comb::new(a2), r2)]);
        Ok(Credential { m1: secret(*m1), points: secret([u, w, self.key.0[1]]) })
    }
}

impl Credential {
    /// Reads what [`Self::encode`] wrote.
    pub fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self { m1: secret(reader.scalar()?), points: secret(three_points(reader)?) })
    }

    /// `m1, U, W, X1`.
    pub fn encode(&self) -> Result<Zeroizing<Vec<u8>>> {
        let points = group::encode(&**self.points)?;
        Ok(Zeroizing::new([&self.m1.to_bytes()[..], &points].concat()))
    }
}

fn three_points(reader: &mut Reader<'_>) -> Result<[Point; 3]> {
    Ok([reader.point()?, reader.point()?, reader.point()?])
}
