//! Our RSA arithmetic beside `crypto-bigint`, under whatever key the bytes say. `fuzz/` runs this too.

use crypto_bigint::modular::{BoxedMontyForm, BoxedMontyParams};
use crypto_bigint::{BoxedUint, Odd};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;
use veilkit::ErrorKind;
use veilkit::tokens::blind_rsa::{Modulus, PublicKey, Residue, SALT_LEN};

/// Some way past the longest modulus that is taken.
const MOST_BYTES: u16 = 520;

/// The modulus's length in two bytes, an exponent in five, and six operations. The rest is repeated
/// to fill the modulus and two operands, so that a short input can set every limb to an extreme.
pub fn rsa(data: &[u8]) {
    let Some((head, fill)) = data.split_first_chunk::<13>() else { return };
    let length = usize::from(u16::from_be_bytes([head[0], head[1]]) % MOST_BYTES);
    let (exponent, operations) = head[2..].split_at(5);
    let mut fill = fill.iter().copied().cycle();
    let n: Vec<_> = fill.by_ref().take(length).collect();

    let is_odd_within = |bytes, bits: std::ops::RangeInclusive<u32>| {
        big(bytes).bit_vartime(0) && bits.contains(&big(bytes).bit_width())
    };
    let key = PublicKey::new(&n, exponent);
    assert_eq!(key.is_ok(), is_odd_within(&n, 2048..=4096) && is_odd_within(exponent, 2..=32));
    let Ok(key) = key else { return };

    let n = &n[length - key.modulus().byte_len()..];
    let operands = [(); 2].map(|()| fill.by_ref().take(n.len()).collect::<Vec<_>>());
    same_arithmetic(key.modulus(), n, &operands, operations);

    // A modulus with small factors is refused. Under any other, no number is taken for the signature.
    let signature = key
        .blind::<SALT_LEN>(data, &mut ChaCha8Rng::seed_from_u64(0))
        .and_then(|(blinding, _)| blinding.finalize(&operands[0]));
    let kind = signature.unwrap_err().kind();
    assert!(matches!(kind, ErrorKind::Malformed | ErrorKind::VerificationFailed));
}

/// Each operation is on the last two results, so operands come in every form that operations leave them in.
fn same_arithmetic(ours: &Modulus, n: &[u8], operands: &[Vec<u8>; 2], operations: &[u8]) {
    let parameters = BoxedMontyParams::new_vartime(Odd::new(big(n)).unwrap());
    let theirs = |bytes: &[u8]| BoxedMontyForm::new(big(bytes), &parameters);
    let value = |residue: &Residue| {
        let bytes = ours.encode(residue);
        assert!(bytes.len() == n.len() && bytes[..] <= *n);
        theirs(&bytes)
    };
    let minus_one = [&n[..n.len() - 1], &[n[n.len() - 1] - 1]].concat();
    let [mut a, mut b] = operands.each_ref().map(|bytes| {
        assert_eq!(ours.exceeds(bytes), bytes[..] < *n);
        let bytes = if ours.exceeds(bytes) { bytes } else { &minus_one };
        let residue = ours.decode(bytes).unwrap();
        assert_eq!(*ours.encode(&residue), *bytes);
        residue
    });
    for &operation in operations {
        let (result, expected) = match operation % 8 {
            0 => (ours.invert_public(&a), value(&a).invert_vartime().into_option()),
            1..4 => (Some(ours.multiply(&a, &b)), Some(value(&a) * value(&b))),
            _ => {
                let exponent = operation / 8 + 1;
                (
                    Some(ours.power(&a, &[0, exponent])),
                    Some(value(&a).pow(&BoxedUint::from(exponent))),
                )
            }
        };
        assert_eq!(result.as_ref().map(value), expected);
        (a, b) = (result.unwrap_or(b), a);
    }
}

fn big(bytes: &[u8]) -> BoxedUint {
    BoxedUint::from_be_slice(bytes, 8 * u32::from(MOST_BYTES)).unwrap()
}
