//! The field of Poplar1's last level. A report takes two products in it, so speed is no concern.

use core::ops::{Add, Mul, Sub};

use crypto_bigint::{NonZero, U256};
use subtle::{Choice, ConditionallySelectable};
use zeroize::DefaultIsZeroes;

use super::Field;
use crate::prelude::*;

const MODULUS: NonZero<U256> =
    NonZero::<U256>::new_unwrap(U256::ONE.shl_vartime(255).wrapping_sub(&U256::from_u8(19)));

/// The integers modulo 2²⁵⁵ − 19.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Field255(U256);

impl Field for Field255 {
    const ENCODED_SIZE: usize = U256::BYTES;
    const ZERO: Self = Self(U256::ZERO);
    const ONE: Self = Self(U256::ONE);

    fn sample(bytes: &[u8]) -> Option<Self> {
        let mut bytes: [u8; U256::BYTES] = bytes.try_into().ok()?;
        bytes[U256::BYTES - 1] &= 0x7f;
        let value = U256::from_le_slice(&bytes);
        (value < *MODULUS).then_some(Self(value))
    }

    fn encode(self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.0.to_le_bytes());
    }
}

impl Add for Field255 {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.add_mod(&other.0, &MODULUS))
    }
}

impl Sub for Field255 {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.sub_mod(&other.0, &MODULUS))
    }
}

impl Mul for Field255 {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0.mul_mod(&other.0, &MODULUS))
    }
}

impl ConditionallySelectable for Field255 {
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        Self(U256::conditional_select(&a.0, &b.0, choice))
    }
}

impl DefaultIsZeroes for Field255 {}
