//! What the VOPRF needs of a group and a hash.

use elliptic_curve::PrimeField;
use elliptic_curve::group::{Group, GroupEncoding};
use rand_core::CryptoRng;
use sha2::Digest;
use zeroize::{Zeroize, Zeroizing};

use crate::Result;
use crate::codec::Reader;
use crate::curve::random_scalar;

pub(super) const TAG_FITS: &str = "the tag is neither empty nor long";

/// A ciphersuite (section 4).
pub(in crate::tokens) trait Suite {
    /// `contextString`, in the verifiable mode.
    const CONTEXT: &[u8];
    /// `Ne`.
    const ELEMENT_LEN: usize;

    type Scalar: PrimeField + Zeroize;
    type Point: Group<Scalar = Self::Scalar> + GroupEncoding<Repr: Zeroize>;
    /// A point that is ready to be multiplied several times. Wiped when dropped.
    type Prepared;
    type Hash: Digest;

    /// `RandomScalar`.
    fn random_scalar(rng: &mut impl CryptoRng) -> Zeroizing<Self::Scalar> {
        random_scalar(rng)
    }
    fn hash_to_group(message: &[u8], tag: &[&[u8]]) -> Self::Point;
    fn hash_to_scalar(message: &[&[u8]], tag: &[&[u8]]) -> Self::Scalar;
    /// `DeserializeElement`, which refuses the identity.
    fn read_element(reader: &mut Reader<'_>) -> Result<Self::Point>;
    fn prepare(point: Self::Point) -> Self::Prepared;
    /// `Σ sᵢ·Pᵢ`, in constant time.
    fn combine(terms: &[(&Self::Prepared, &Self::Scalar)]) -> Self::Point;
    /// `response·G + challenge·key`, of which all is public.
    fn key_commitment(key: Self::Point, proof: &Proof<Self>) -> Self::Point;
    /// `SerializeElement` of each.
    fn encode_all(points: [Self::Point; 4]) -> [<Self::Point as GroupEncoding>::Repr; 4] {
        points.map(|point| point.to_bytes())
    }
}

/// That the issuer used the key which all clients see, and no other.
pub(in crate::tokens) struct Proof<S: Suite + ?Sized> {
    pub(super) challenge: S::Scalar,
    pub(super) response: S::Scalar,
}

impl<S: Suite> Proof<S> {
    pub(in crate::tokens) fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self { challenge: reader.scalar()?, response: reader.scalar()? })
    }
}
