//! From the caller's value to the bits that a circuit checks.
//!
//! Only whether a value is valid decides a branch, and no message repeats the value.

use std::fmt;

use subtle::{Choice, ConstantTimeEq};
use zeroize::Zeroizing;

use super::circuit::{Bits, Circuit};
use crate::{Result, ensure, error};

/// A value that is offered as a measurement. Each method gives `None` for a value of another shape.
pub trait Measurement {
    /// The value as a boolean.
    fn boolean(&self) -> Option<bool> {
        None
    }

    /// The value as an integer.
    fn integer(&self) -> Option<u128> {
        None
    }

    /// The number of elements of a vector.
    fn length(&self) -> Option<usize> {
        None
    }

    /// An element of a vector, as an integer.
    fn element(&self, _index: usize) -> Option<u128> {
        None
    }
}

impl Measurement for u128 {
    fn integer(&self) -> Option<u128> {
        Some(*self)
    }
}

impl Measurement for [u128] {
    fn length(&self) -> Option<usize> {
        Some(self.len())
    }

    fn element(&self, index: usize) -> Option<u128> {
        self.get(index).copied()
    }
}

/// A valid measurement, one bit to a byte. Wiped when dropped.
pub struct Encoded(Zeroizing<Vec<u8>>);

impl Encoded {
    /// `Valid.encode` of section 7.4.
    pub fn new(circuit: Circuit, measurement: &(impl Measurement + ?Sized)) -> Result<Self> {
        match circuit {
            Circuit::Count => {
                let value = measurement.boolean().map(u128::from).or_else(|| measurement.integer());
                Self::from_summands(1, Bits::MIN, |_| value).map_err(|_| {
                    error!(InvalidArgument, "the measurement must be true, false, 0 or 1")
                })
            }
            Circuit::Sum { bits } => Self::from_summands(1, bits, |_| measurement.integer())
                .map_err(|_| error!(InvalidArgument, "the measurement must be {}", Range(bits))),
            Circuit::SumVec { length, bits, .. } => {
                let range = Range(bits);
                ensure!(
                    measurement.length() == Some(length.as_usize()),
                    InvalidArgument,
                    "the measurement must be an array of length {length}, each element {range}"
                );
                Self::from_summands(length.as_usize(), bits, |i| measurement.element(i)).map_err(
                    |i| error!(InvalidArgument, "element {i} of the measurement must be {range}"),
                )
            }
            Circuit::Histogram { length, .. } => {
                let last = length.get() - 1;
                let index = measurement.integer().and_then(|index| u64::try_from(index).ok());
                let index = index.filter(|&index| index <= last).ok_or_else(|| {
                    error!(
                        InvalidArgument,
                        "the measurement must be a bucket's index, an integer from 0 to {last}"
                    )
                })?;
                let one_hot = (0..length.get()).map(|bucket| bucket.ct_eq(&index).unwrap_u8());
                Ok(Self(Zeroizing::new(one_hot.collect())))
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The bit at `index`, or zero past the end, which is how the last chunk is padded.
    pub(super) fn bit(&self, index: usize) -> Choice {
        self.0.get(index).copied().unwrap_or(0).into()
    }

    /// Lays out `count` integers, lowest bit first. Fails with the index of one that does not fit.
    fn from_summands(
        count: usize,
        bits: Bits,
        summand: impl Fn(usize) -> Option<u128>,
    ) -> Result<Self, usize> {
        let mut encoded = Zeroizing::new(Vec::with_capacity(count * bits.as_usize()));
        for index in 0..count {
            let value = summand(index).filter(|value| value >> bits.get() == 0).ok_or(index)?;
            encoded.extend((0..bits.get()).map(|bit| (value >> bit & 1) as u8));
        }
        Ok(Self(encoded))
    }
}

/// The integers of a given width, in words.
struct Range(Bits);

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bits = self.0.get();
        write!(f, "an integer from 0 to {}", (1_u128 << bits) - 1)?;
        if bits > u64::from(f64::MANTISSA_DIGITS) {
            f.write_str(" (a bigint from 2^53 on)")?;
        }
        Ok(())
    }
}
