//! From the caller's value to the bits that are sharded.
//!
//! Only whether a value is valid decides a branch, and no message repeats the value.

use subtle::{Choice, ConstantTimeEq, ConstantTimeGreater};

use super::{Circuit, Range};
use crate::bounded::Positive32;
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::{Error, Result, ensure, error};

/// A value that is offered as a measurement. Each method gives `None` for a value of another shape.
pub trait Measurement: Sized {
    /// The value as a boolean.
    fn boolean(&self) -> Option<bool>;

    /// The value as an integer.
    fn integer(&self) -> Option<u128>;

    /// The value as a string of bytes, if it has exactly `length`.
    fn bytes(&self, length: usize) -> Option<SecretVec>;

    /// The number of elements of a vector.
    fn length(&self) -> Option<usize>;

    /// An element of a vector.
    fn element(&self, index: usize) -> Option<Self>;
}

/// A valid measurement, one bit to a byte. Wiped when dropped.
pub struct Encoded(SecretVec);

const FLAG: &str = "true, false, 0 or 1";

impl Encoded {
    /// `Valid.encode` of section 7.4, for a circuit that [`Prio3`](super::Prio3) has accepted.
    #[expect(clippy::cast_possible_truncation, reason = "`Prio3::over` limits the length")]
    pub(super) fn for_circuit(circuit: &Circuit, value: &impl Measurement) -> Result<Self> {
        // Room for all of it, since growing would leave unwiped copies behind.
        let mut bits = SecretVec::with_capacity(circuit.measurement_len() as usize);
        match *circuit {
            Circuit::Count => bits.push(flag(value).ok_or_else(|| must_be(&FLAG))?),
            Circuit::Sum { range } => {
                range.encode(summand(value, range).ok_or_else(|| must_be(&range))?, &mut bits);
            }
            Circuit::SumVec { length, range, .. } => {
                push_summands(value, length, range, &mut bits)?;
            }
            Circuit::Histogram { length, .. } => push_index(value, length, &mut bits)?,
            Circuit::Buckets { ref boundaries } => push_bucket(value, boundaries, &mut bits)?,
            Circuit::MultihotCountVec { length, weight, .. } => {
                push_flags(value, length.as_usize(), &mut bits)?;
                let count = bits.iter().map(|&bit| u128::from(bit)).sum();
                push_total(count, weight, "number of true elements", &mut bits)?;
            }
            Circuit::L1BoundSum { length, range, .. } => {
                let sum = push_summands(value, length, range, &mut bits)?;
                push_total(sum, range, "sum", &mut bits)?;
            }
        }
        Ok(Self(bits))
    }

    /// A string of `length` bits: booleans, or bytes that are read from the most significant bit.
    pub(super) fn for_string(length: usize, value: &impl Measurement) -> Result<Self> {
        let size = length.div_ceil(8);
        let mut bits = SecretVec::with_capacity(length);
        if let Some(bytes) = value.bytes(size) {
            for index in 0..length {
                bits.push(bytes[index / 8] >> (7 - index % 8) & 1);
            }
            let unused = (1 << (8 * size - length)) - 1;
            ensure!(
                bytes[size - 1] & unused == 0,
                InvalidArgument,
                "the measurement's {length} bits start at the most significant, and the rest of \
                 its last byte must be zero"
            );
        } else if value.length() == Some(length) && value.bytes(length).is_none() {
            push_flags(value, length, &mut bits)?;
        } else {
            return Err(must_be(&format_args!("an array of {length} booleans, or {size} bytes")));
        }
        Ok(Self(bits))
    }

    /// What [`Self::as_bits`] gave, in another wasm file.
    pub fn from_bits(bits: SecretVec) -> Self {
        Self(bits)
    }

    /// Each byte is 0 or 1.
    pub fn as_bits(&self) -> &[u8] {
        &self.0
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The bit at `index`, or zero past the end, which is how the last chunk is padded.
    pub(super) fn bit(&self, index: usize) -> Choice {
        self.0.get(index).copied().unwrap_or(0).into()
    }
}

fn flag(value: &impl Measurement) -> Option<u8> {
    let integer = value.boolean().map(u128::from).or_else(|| value.integer())?;
    u8::try_from(integer).ok().filter(|&bit| bit <= 1)
}

fn summand(value: &impl Measurement, range: Range) -> Option<u128> {
    value.integer().filter(|&integer| integer <= range.max())
}

fn push_flags(vector: &impl Measurement, length: usize, bits: &mut Vec<u8>) -> Result<()> {
    for_each_element(vector, length, &FLAG, &mut |element| flag(element).map(|bit| bits.push(bit)))
}

/// Returns their sum, which stops at `u128::MAX`.
fn push_summands(
    vector: &impl Measurement,
    length: Positive32,
    range: Range,
    bits: &mut Vec<u8>,
) -> Result<u128> {
    let mut sum = 0_u128;
    for_each_element(vector, length.as_usize(), &range, &mut |element| {
        let summand = summand(element, range)?;
        sum = sum.saturating_add(summand);
        range.encode(summand, bits);
        Some(())
    })?;
    Ok(sum)
}

fn push_total(total: u128, range: Range, name: &str, bits: &mut Vec<u8>) -> Result<()> {
    let max = u64::try_from(range.max()).unwrap_or(u64::MAX);
    ensure!(
        total <= range.max(),
        InvalidArgument,
        "the measurement's {name} must be at most {max}"
    );
    range.encode(total, bits);
    Ok(())
}

fn push_index(value: &impl Measurement, length: Positive32, bits: &mut Vec<u8>) -> Result<()> {
    let last = length.get() - 1;
    let index = value.integer().and_then(|index| u64::try_from(index).ok());
    let index = index
        .filter(|&index| index <= last)
        .ok_or_else(|| must_be(&format_args!("a bucket's index, an integer from 0 to {last}")))?;
    for bucket in 0..length.get() {
        bits.push(bucket.ct_eq(&index).unwrap_u8());
    }
    Ok(())
}

fn push_bucket(value: &impl Measurement, boundaries: &[u64], bits: &mut Vec<u8>) -> Result<()> {
    let value = value.integer().ok_or_else(|| must_be(&"an integer of at least 0"))?;
    let mut above_previous = Choice::from(1);
    for &boundary in boundaries {
        let above = value.ct_gt(&boundary.into());
        bits.push((above_previous & !above).unwrap_u8());
        above_previous = above;
    }
    bits.push(above_previous.unwrap_u8());
    Ok(())
}

/// `take` gives `None` for an element that is not as `expected`.
fn for_each_element<M: Measurement>(
    vector: &M,
    length: usize,
    expected: &dyn core::fmt::Display,
    take: &mut dyn FnMut(&M) -> Option<()>,
) -> Result<()> {
    if vector.length() != Some(length) {
        return Err(must_be(&format_args!("an array of length {length}, each element {expected}")));
    }
    for i in 0..length {
        let is_taken = vector.element(i).is_some_and(|element| take(&element).is_some());
        ensure!(is_taken, InvalidArgument, "element {i} of the measurement must be {expected}");
    }
    Ok(())
}

fn must_be(expected: &dyn core::fmt::Display) -> Error {
    error!(InvalidArgument, "the measurement must be {expected}")
}
