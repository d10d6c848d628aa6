//! The inverse of a public number, by Bernstein and Yang's division steps ("Fast constant-time gcd
//! computation and modular inversion", 2019). It takes variable time, so no secret may come here.
//!
//! `crypto-bigint` has the same for secrets, in more time than all the rest of a token. A mistake
//! here could only make a signature fail its check.

use crate::prelude::*;

/// The bits of a limb, and the steps that are taken at once. Three products of so many fit an `i64`.
const WIDTH: u32 = 30;
const MASK: i64 = (1 << WIDTH) - 1;

/// Little-endian limbs. Only the last, which has the sign, may be outside `0..=MASK`.
type Limbs = Vec<i64>;

/// The factors of f and g in a new value, before its division by 2³⁰. Together they are at most that.
type Row = [i64; 2];

/// Takes and gives big-endian numbers of one length. `None` if the number shares a factor with the
/// modulus, which is odd.
pub(super) fn invert(number: &[u8], modulus: &[u8]) -> Option<Vec<u8>> {
    // Each round adds at most n to the size of d and e, so one spare limb is ample.
    let length = 8 * modulus.len() / WIDTH as usize + 2;
    let limbs = |bytes: &[u8]| regroup(bytes.iter().rev().map(|&b| b.into()), 8, WIDTH, length);
    let n = limbs(modulus);
    // Each of Newton's steps doubles the bits that are right, which are three at first.
    let n_inverse = (0..4).fold(n[0], |x, _| (x * ((2 - n[0] * x) & MASK)) & MASK);

    // Throughout, f is odd, d·number ≡ f and e·number ≡ g, and f and g keep their common factors.
    let (mut f, mut g, mut d, mut e) = (n.clone(), limbs(number), limbs(&[]), limbs(&[1]));
    let mut delta = 1;
    while g.iter().any(|&limb| limb != 0) {
        let rows = take_steps(&mut delta, f[0], g[0]);
        apply(rows, &mut f, &mut g, &n, n_inverse);
        apply(rows, &mut d, &mut e, &n, n_inverse);
    }

    let sign = if is_negative(&f) { -1 } else { 1 };
    if sum(sign, &f, 0, &n) != limbs(&[1]) {
        return None;
    }
    let mut inverse = sum(sign, &d, 0, &n);
    while !is_negative(&inverse) {
        inverse = sum(1, &inverse, -1, &n);
    }
    while is_negative(&inverse) {
        inverse = sum(1, &inverse, 1, &n);
    }
    let bytes = regroup(inverse.into_iter(), WIDTH, 8, modulus.len());
    Some(bytes.iter().rev().map(|byte| byte.to_le_bytes()[0]).collect())
}

/// Takes 30 division steps, which the lowest limbs decide, and gives the rows for f and for g.
fn take_steps(delta: &mut i32, mut f: i64, mut g: i64) -> [Row; 2] {
    let ([mut u, mut v], [mut q, mut r]) = ([1, 0], [0, 1]);
    for _ in 0..WIDTH {
        if g & 1 == 1 {
            if *delta > 0 {
                (*delta, f, g) = (-*delta, g, -f);
                (u, v, q, r) = (q, r, -u, -v);
            }
            (g, q, r) = (g + f, q + u, r + v);
        }
        (*delta, g, u, v) = (*delta + 1, g >> 1, 2 * u, 2 * v);
    }
    [[u, v], [q, r]]
}

/// Multiplies a pair by the rows, and divides it by 2³⁰ modulo n. For f and g that is exact.
fn apply([[u, v], [q, r]]: [Row; 2], a: &mut [i64], b: &mut [i64], n: &[i64], n_inverse: i64) {
    // The multiples of n that clear the lowest limbs.
    let multiple = |low: i64| (-(low & MASK) * n_inverse) & MASK;
    let (low_a, low_b) = (u * a[0] + v * b[0], q * a[0] + r * b[0]);
    let (k_a, k_b) = (multiple(low_a), multiple(low_b));
    let (mut carry_a, mut carry_b) = ((low_a + k_a * n[0]) >> WIDTH, (low_b + k_b * n[0]) >> WIDTH);
    for at in 1..n.len() {
        carry_a += u * a[at] + v * b[at] + k_a * n[at];
        carry_b += q * a[at] + r * b[at] + k_b * n[at];
        (a[at - 1], b[at - 1]) = (carry_a & MASK, carry_b & MASK);
        (carry_a, carry_b) = (carry_a >> WIDTH, carry_b >> WIDTH);
    }
    (a[n.len() - 1], b[n.len() - 1]) = (carry_a, carry_b);
}

/// u·a + v·b, for small factors.
fn sum(u: i64, a: &[i64], v: i64, b: &[i64]) -> Limbs {
    let (mut limbs, mut carry) = (a.to_vec(), 0);
    for (limb, b) in limbs.iter_mut().zip(b) {
        carry += u * *limb + v * b;
        (*limb, carry) = (carry & MASK, carry >> WIDTH);
    }
    limbs[a.len() - 1] += carry << WIDTH;
    limbs
}

fn is_negative(number: &[i64]) -> bool {
    number[number.len() - 1] < 0
}

/// Little-endian digits of `from` bits, as `count` digits of `to` bits.
fn regroup(mut digits: impl Iterator<Item = i64>, from: u32, to: u32, count: usize) -> Limbs {
    let (mut regrouped, mut pending, mut bits) = (vec![0; count], 0, 0);
    for digit in &mut regrouped {
        while bits < to {
            pending |= digits.next().unwrap_or(0) << bits;
            bits += from;
        }
        (*digit, pending, bits) = (pending & ((1 << to) - 1), pending >> to, bits - to);
    }
    regrouped
}

#[cfg(test)]
mod tests {
    use crypto_bigint::{BoxedUint, Odd};
    use rand_chacha::ChaCha8Rng;
    use rand_core::{Rng, SeedableRng};

    use super::*;

    /// Tells whether there is an inverse.
    fn assert_agrees(number: &[u8], modulus: &[u8]) -> bool {
        let bits = u32::try_from(8 * modulus.len()).expect("a small size");
        let big = |bytes: &[u8]| BoxedUint::from_be_slice(bytes, bits).expect("one length");
        let odd = Odd::new(big(modulus)).expect("an odd modulus");
        let expected = big(number).invert_odd_mod(&odd).into_option();
        assert_eq!(invert(number, modulus).as_deref().map(big), expected, "{number:?} {modulus:?}");
        expected.is_some()
    }

    #[test]
    fn every_number_below_every_modulus_of_one_byte() {
        for modulus in (3..=255).step_by(2) {
            for number in 0..modulus {
                let expected = (1..modulus).find(|&x| {
                    u32::from(x) * u32::from(number) % u32::from(modulus) == 1
                });
                assert_eq!(invert(&[number], &[modulus]), expected.map(|x| vec![x]));
            }
        }
    }

    #[test]
    fn seeded_numbers_agree_with_crypto_bigint() {
        let (mut rng, mut outcomes) = (ChaCha8Rng::seed_from_u64(9474), Vec::new());
        for length in (1..=64).chain([256, 257, 384, 512]).flat_map(|length| [length; 6]) {
            let (mut number, mut modulus) = (vec![0; length], vec![0; length]);
            rng.fill_bytes(&mut number);
            rng.fill_bytes(&mut modulus);
            number[0] &= 0x7f;
            modulus[0] |= 0x80;
            modulus[length - 1] |= 1;
            outcomes.push(assert_agrees(&number, &modulus));
        }
        assert!(outcomes.contains(&true) && outcomes.contains(&false));
    }

    /// 15 bytes fill their limbs exactly.
    #[test]
    fn extremes_agree_and_do_not_overflow() {
        for length in [15, 256, 512] {
            let of = |first, middle, last| [vec![first], vec![middle; length - 2], vec![last]].concat();
            for modulus in [of(0xff, 0xff, 0xff), of(0x80, 0, 1)] {
                let minus_one = of(modulus[0], modulus[1], modulus[length - 1] - 1);
                let small = [0, 1, 2, 3].map(|last| of(0, 0, last));
                for number in small.iter().chain(&[of(0x40, 0, 0), of(0x7f, 0xff, 0xff), minus_one]) {
                    assert_agrees(number, &modulus);
                }
            }
        }
    }
}
