//! Scalars and points of the NIST curves, as Privacy Pass draws and reads them.

mod comb;
mod field;
mod nist;

use elliptic_curve::PrimeField;
use elliptic_curve::group::GroupEncoding;
use rand_core::CryptoRng;
use zeroize::{Zeroize, Zeroizing};

pub use self::comb::{Comb, CurvePoint, KeptCombs};
pub use self::nist::{p256, p384};
use crate::codec::Reader;
use crate::prelude::*;
use crate::{Result, error};

/// Wiped when dropped. It stays in one place on the heap, so moving its owner leaves no copy there.
pub type Secret<T> = Box<Zeroizing<T>>;

/// Makes a [`Secret`].
pub fn secret<T: Zeroize>(value: T) -> Secret<T> {
    Box::new(Zeroizing::new(value))
}

/// Uniform from 1 to n − 1, by rejection.
pub fn random_scalar<S: PrimeField + Zeroize>(rng: &mut impl CryptoRng) -> Zeroizing<S> {
    random_scalar_with(|bytes: &mut S::Repr| rng.fill_bytes(bytes.as_mut()))
}

/// The first encoding from `draw` that is a scalar from 1 to n − 1.
pub fn random_scalar_with<S: PrimeField + Zeroize>(
    mut draw: impl FnMut(&mut S::Repr),
) -> Zeroizing<S> {
    loop {
        let mut bytes = S::Repr::default();
        draw(&mut bytes);
        let scalar = S::from_repr(bytes).into_option();
        bytes.as_mut().zeroize();
        if let Some(scalar) = scalar.filter(|scalar| !bool::from(scalar.is_zero())) {
            return Zeroizing::new(scalar);
        }
    }
}

impl Reader<'_> {
    /// Reads a big-endian scalar, which must be below the group's order.
    pub fn scalar<S: PrimeField>(&mut self) -> Result<S> {
        let mut bytes = S::Repr::default();
        let size = bytes.as_ref().len();
        bytes.as_mut().copy_from_slice(self.bytes(size)?);
        let too_large = || error!(Malformed, "{} holds a scalar out of range", self.subject());
        S::from_repr(bytes).into_option().ok_or_else(too_large)
    }

    /// Reads a compressed point (SEC 1, section 2.3.4), which is never the identity.
    pub fn point<P: GroupEncoding>(&mut self) -> Result<P> {
        let mut bytes = P::Repr::default();
        let size = bytes.as_ref().len();
        bytes.as_mut().copy_from_slice(self.bytes(size)?);
        let point = P::from_bytes(&bytes).into_option();
        point.filter(|_| matches!(bytes.as_ref()[0], 2 | 3)).ok_or_else(|| {
            error!(Malformed, "{} holds something that is not a point of its curve", self.subject())
        })
    }
}
