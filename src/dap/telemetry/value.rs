//! Measurements as lists of integers, and what several of them become.
//!
//! Neither a value, nor whether there is one, decides a branch or a size.

use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, ConstantTimeGreater};
use zeroize::Zeroizing;

use crate::prelude::*;

/// What several values in one period become.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Combine {
    /// The earliest.
    First,
    /// The latest.
    Last,
    /// Their sum, as far as the [`Shape`] allows.
    Sum,
}

/// The lists that a task takes.
#[derive(Clone, Copy)]
pub struct Shape {
    /// How many elements there are.
    pub length: usize,
    /// The largest element.
    pub max: u128,
    /// The largest sum of all elements, if there is such a bound.
    pub max_total: Option<u128>,
}

/// A measurement. Wiped when dropped.
pub struct Value(pub Zeroizing<Vec<u128>>);

/// A value or none, of one size either way.
pub(super) struct Pending {
    pub is_some: Choice,
    /// Zeros, if there is none.
    pub value: Value,
}

impl Shape {
    /// The value with each element in as few bytes as the largest needs.
    pub fn encode(&self, value: &Value) -> Zeroizing<Vec<u8>> {
        let mut bytes = Zeroizing::new(Vec::with_capacity(self.length * self.width()));
        for element in value.0.iter() {
            bytes.extend_from_slice(&element.to_be_bytes()[16 - self.width()..]);
        }
        bytes
    }

    /// Always a value of this shape, so that no real report can fail where cover would not.
    pub fn decode(&self, bytes: &[u8]) -> Value {
        let mut read = self.zero();
        for (element, bytes) in read.0.iter_mut().zip(bytes.chunks(self.width())) {
            *element = bytes.iter().fold(0, |sum, &byte| sum << 8 | u128::from(byte));
        }
        self.add(&self.zero(), &read)
    }

    fn width(&self) -> usize {
        (self.max.max(1).ilog2() / 8 + 1) as usize
    }

    fn zero(&self) -> Value {
        Value(Zeroizing::new(vec![0; self.length]))
    }

    /// Where the total has no room for all of `more`, its first elements get what there is.
    fn add(&self, value: &Value, more: &Value) -> Value {
        let mut room = self.max_total.map(|total| total - value.0.iter().sum::<u128>());
        let add = |(&element, &more): (&u128, &u128)| {
            let mut added = least(more, self.max - element);
            if let Some(room) = &mut room {
                added = least(added, *room);
                *room -= added;
            }
            element + added
        };
        Value(Zeroizing::new(value.0.iter().zip(more.0.iter()).map(add).collect()))
    }
}

impl Value {
    /// Whether the two are the same.
    pub fn equals(&self, other: &Self) -> bool {
        self.0.ct_eq(&other.0).into()
    }

    /// `chosen` if `is_chosen`, and else `otherwise`.
    pub(super) fn select(otherwise: &Self, chosen: &Self, is_chosen: Choice) -> Self {
        let select = |(a, b)| u128::conditional_select(a, b, is_chosen);
        Self(Zeroizing::new(otherwise.0.iter().zip(chosen.0.iter()).map(select).collect()))
    }
}

impl Pending {
    pub fn none(shape: &Shape) -> Self {
        Self { is_some: Choice::from(0), value: shape.zero() }
    }

    pub fn some(value: Value) -> Self {
        Self { is_some: Choice::from(1), value }
    }

    pub fn absorb(&mut self, later: &Self, combine: Combine, shape: &Shape) {
        self.value = match combine {
            Combine::First => Value::select(&later.value, &self.value, self.is_some),
            Combine::Last => Value::select(&self.value, &later.value, later.is_some),
            Combine::Sum => shape.add(&self.value, &later.value),
        };
        self.is_some |= later.is_some;
    }
}

fn least(a: u128, b: u128) -> u128 {
    u128::conditional_select(&a, &b, a.ct_gt(&b))
}
