//! The arithmetic against `crypto-bigint`. Tests check for overflow, so they try its bounds too.

use crypto_bigint::modular::{BoxedMontyForm, BoxedMontyParams};
use crypto_bigint::{BoxedUint, Odd};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::modulus::Modulus;
use crate::prelude::*;

/// With 2050 bits R is barely over 4n, and the bytes have more room than the limbs.
const SIZES: [u32; 7] = [2048, 2049, 2050, 2051, 3072, 4095, Modulus::MAX_BITS];

/// Big-endian, with the bits from `bits` on cleared.
fn number(bits: u32, size: u32, fill: impl FnOnce(&mut [u8])) -> Vec<u8> {
    let mut bytes = vec![0; size.div_ceil(8) as usize];
    fill(&mut bytes);
    let last = bytes.len() - 1;
    for bit in bits as usize..8 * bytes.len() {
        bytes[last - bit / 8] &= !(1 << (bit % 8));
    }
    bytes
}

fn odd_modulus(bits: u32, fill: impl FnOnce(&mut [u8])) -> Vec<u8> {
    let mut n = number(bits, bits, fill);
    n[0] |= 1 << ((bits - 1) % 8);
    *n.last_mut().expect("a byte") |= 1;
    n
}

/// Compares every operation, and tells whether `a` has an inverse.
fn assert_agrees(n: &[u8], bits: u32, a: &[u8], b: &[u8]) -> bool {
    let big = |bytes: &[u8]| BoxedUint::from_be_slice(bytes, 4096).expect("at most 4096 bits");
    let parameters = BoxedMontyParams::new_vartime(Odd::new(big(n)).expect("an odd modulus"));
    let theirs = |bytes: &[u8]| BoxedMontyForm::new(big(bytes), &parameters);
    let modulus = Modulus::new(n, bits);
    let ours = |bytes| modulus.decode(bytes).expect("a number below n");
    let value = |residue| {
        let bytes = modulus.encode(&residue);
        assert!(bytes.len() == n.len() && bytes[..] <= *n);
        theirs(&bytes)
    };

    assert_eq!(*modulus.encode(&ours(a)), a);
    assert_eq!(value(modulus.multiply(&ours(a), &ours(b))), theirs(a) * theirs(b));
    let exponent = [0, b[b.len() - 1] | 1, a[a.len() - 1]];
    let expected = theirs(a).pow(&BoxedUint::from_be_slice_vartime(&exponent));
    assert_eq!(value(modulus.power(&ours(a), &exponent)), expected);
    let inverse = theirs(a).invert_vartime().into_option();
    assert_eq!(modulus.invert_public(&ours(a)).map(value), inverse);
    inverse.is_some()
}

#[test]
fn seeded_numbers_agree() {
    let (mut rng, mut outcomes) = (ChaCha8Rng::seed_from_u64(9474), Vec::new());
    for bits in (2..=60).chain(SIZES).chain([2048; 20]) {
        let n = odd_modulus(bits, |bytes| rng.fill_bytes(bytes));
        let [a, b] = [(); 2].map(|()| number(bits - 1, bits, |bytes| rng.fill_bytes(bytes)));
        outcomes.push(assert_agrees(&n, bits, &a, &b));
    }
    assert!(outcomes.contains(&true) && outcomes.contains(&false));
}

#[test]
fn extremes_agree() {
    for bits in [2048, 2050, Modulus::MAX_BITS] {
        for n in [0, 0xff].map(|byte| odd_modulus(bits, |bytes| bytes.fill(byte))) {
            let mut minus_one = n.clone();
            minus_one[n.len() - 1] -= 1;
            let ones = |count| number(count, bits, |bytes| bytes.fill(0xff));
            for a in [&ones(0), &ones(1), &ones(2), &ones(bits - 1), &minus_one] {
                assert_agrees(&n, bits, a, &minus_one);
            }
        }
    }
}

/// Such a modulus has its leading bits in every place of a limb, and the least and most that they can hide.
#[test]
fn every_size_has_the_right_r_squared() {
    for bits in (2..=150).chain(2048..=2160).chain(3988..=Modulus::MAX_BITS) {
        let below_leading = number(bits.saturating_sub(35), bits, |bytes| bytes.fill(0xff));
        let zeros = vec![0; below_leading.len()];
        for fill in [&vec![0xff; zeros.len()], &zeros, &below_leading] {
            let n = odd_modulus(bits, |bytes| bytes.copy_from_slice(fill));
            let (modulus, mut minus_one) = (Modulus::new(&n, bits), n.clone());
            minus_one[n.len() - 1] -= 1;
            let residue = modulus.decode(&minus_one).expect("below n");
            assert_eq!(*modulus.encode(&residue), minus_one, "{bits}");
        }
    }
}

#[test]
fn only_numbers_below_the_modulus_are_decoded() {
    for bits in SIZES {
        let n = odd_modulus(bits, |_| {});
        let mut first_bit = vec![0; n.len()];
        first_bit[0] = 0x80;
        let modulus = Modulus::new(&n, bits);
        assert!(modulus.decode(&n).is_none() && modulus.decode(&vec![0xff; n.len()]).is_none());
        assert_eq!(modulus.decode(&first_bit).is_some(), bits % 8 == 0);
    }
}

#[test]
fn every_number_modulo_every_byte_is_inverted() {
    for n in (3..=255_u8).step_by(2) {
        let modulus = Modulus::new(&[n], n.ilog2() + 1);
        for x in 0..n {
            let expected = (1..n).find(|&y| u32::from(x) * u32::from(y) % u32::from(n) == 1);
            let inverse = modulus.invert_public(&modulus.decode(&[x]).expect("below n"));
            assert_eq!(inverse.map(|inverse| modulus.encode(&inverse)[0]), expected, "{x} {n}");
        }
    }
}
