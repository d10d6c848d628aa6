//! Big numbers as little-endian limbs of 27 bits. Wasm has no product wider than 64 bits, and with
//! limbs this narrow, hundreds of products can be summed before anything is carried.
//!
//! Nothing here branches on a limb's value, or indexes by it.

use zeroize::Zeroizing;

use crate::prelude::*;

pub(super) const WIDTH: u32 = 27;
pub(super) const MASK: i64 = (1 << WIDTH) - 1;

/// Only the last limb, which has the sign, may be outside `0..=MASK`. Wiped when dropped, which
/// for a `Vec` would go byte by byte.
pub(super) type Limbs = Zeroizing<Box<[i64]>>;

pub(super) fn zero(count: usize) -> Limbs {
    Zeroizing::new(vec![0; count].into())
}

/// A big-endian number, which must fit into `count` limbs.
pub(super) fn from_bytes(bytes: &[u8], count: usize) -> Limbs {
    regroup(bytes.iter().rev().map(|&byte| byte.into()), 8, WIDTH, count)
}

/// Big-endian. The number must not be negative, and must fit into `length` bytes.
pub(super) fn to_bytes(number: &[i64], length: usize) -> Zeroizing<Vec<u8>> {
    let digits = regroup(number.iter().copied(), WIDTH, 8, length);
    Zeroizing::new(digits.iter().rev().map(|digit| digit.to_le_bytes()[0]).collect())
}

/// u·a + v·b, for factors of at most 2²⁷. It carries, so the limbs of `a` may be wider than usual.
pub(super) fn sum(u: i64, a: &[i64], v: i64, b: &[i64]) -> Limbs {
    let (mut limbs, mut carry) = (zero(a.len()), 0);
    for (at, limb) in limbs.iter_mut().enumerate() {
        carry += u * a[at] + v * b[at];
        (*limb, carry) = (carry & MASK, carry >> WIDTH);
    }
    limbs[a.len() - 1] += carry << WIDTH;
    limbs
}

pub(super) fn is_negative(number: &[i64]) -> bool {
    number[number.len() - 1] < 0
}

/// Little-endian digits of `from` bits, as `count` digits of `to` bits.
fn regroup(mut digits: impl Iterator<Item = i64>, from: u32, to: u32, count: usize) -> Limbs {
    let (mut regrouped, mut pending, mut bits) = (zero(count), 0, 0);
    for digit in regrouped.iter_mut() {
        while bits < to {
            pending |= digits.next().unwrap_or(0) << bits;
            bits += from;
        }
        (*digit, pending, bits) = (pending & ((1 << to) - 1), pending >> to, bits - to);
    }
    regrouped
}
