//! The two steps that work on integers of a fixed size. With `BoxedUint`, they would bring every
//! size of Karatsuba's multiplication into the download.

use crypto_bigint::modular::{BoxedMontyForm, BoxedMontyParams, FixedMontyParams};
use crypto_bigint::{BoxedUint, Odd, U2048, U4096, Uint};
use zeroize::Zeroizing;

use super::Secret;

/// `None` for a modulus that is even. It has at most 4096 bits.
pub(super) fn parameters(modulus: &BoxedUint) -> Option<BoxedMontyParams> {
    fn sized<const LIMBS: usize>(modulus: &BoxedUint) -> Option<BoxedMontyParams> {
        Some(FixedMontyParams::<LIMBS>::new_vartime(odd(modulus)?).into())
    }
    if modulus.bit_width_vartime() <= U2048::BITS {
        sized::<{ U2048::LIMBS }>(modulus)
    } else {
        sized::<{ U4096::LIMBS }>(modulus)
    }
}

/// In constant time. `None` if the number shares a factor with its modulus.
pub(super) fn invert(number: &Secret) -> Option<Secret> {
    fn sized<const LIMBS: usize>(number: &BoxedUint, modulus: &BoxedUint) -> Option<BoxedUint> {
        Some(fixed::<LIMBS>(number).invert_odd_mod(&odd(modulus)?).into_option()?.into())
    }
    let (plain, modulus) = (Zeroizing::new(number.retrieve()), number.params());
    let inverse = if modulus.bits_precision() == U2048::BITS {
        sized::<{ U2048::LIMBS }>(&plain, modulus.modulus())
    } else {
        sized::<{ U4096::LIMBS }>(&plain, modulus.modulus())
    };
    Some(Zeroizing::new(BoxedMontyForm::new(inverse?, modulus)))
}

fn odd<const LIMBS: usize>(number: &BoxedUint) -> Option<Odd<Uint<LIMBS>>> {
    Odd::new(fixed(number)).into_option()
}

fn fixed<const LIMBS: usize>(number: &BoxedUint) -> Uint<LIMBS> {
    let mut words = [0; LIMBS];
    words.iter_mut().zip(number.as_words()).for_each(|(to, from)| *to = *from);
    Uint::from_words(words)
}
