//! All that Prio3 does in a field, on encoded elements. The rest is then compiled once for both
//! fields, and shares, which are hashed and sent as bytes, are never held in a second form.

use core::marker::PhantomData;

use zeroize::Zeroizing;

use super::Instance;
use crate::prelude::*;
use crate::vdaf::Encoded;
use crate::vdaf::field::{NttField, Secrets, encode_all};
use crate::vdaf::proof::prove;
use crate::vdaf::xof::Stream;

/// Encoded elements, one after another. Wiped when dropped.
pub(super) type Elements = Zeroizing<Vec<u8>>;

pub(super) trait Arithmetic {
    /// The bytes in an element.
    fn size(&self) -> usize;

    /// `next_vec`.
    fn sample(&self, stream: &mut dyn Stream, length: usize) -> Elements;

    /// `vec_sub`, in place.
    fn subtract(&self, from: &mut [u8], share: &[u8]);

    /// Appends one proof.
    fn prove(
        &self,
        instance: &Instance,
        measurement: &Encoded,
        randomness: [&[u8]; 2],
        out: &mut Vec<u8>,
    );
}

impl<F: NttField> Arithmetic for PhantomData<F> {
    fn size(&self) -> usize {
        F::ENCODED_SIZE
    }

    /// A rejected candidate is independent of those kept, so its timing is safe.
    fn sample(&self, stream: &mut dyn Stream, length: usize) -> Elements {
        let mut elements = Zeroizing::new(vec![0; length * F::ENCODED_SIZE]);
        stream.fill(&mut elements);
        let mut rest = &mut elements[..];
        while let Some(candidate) = rest.get(..F::ENCODED_SIZE) {
            if F::sample(candidate).is_some() {
                rest = &mut rest[F::ENCODED_SIZE..];
            } else {
                let last = rest.len() - F::ENCODED_SIZE;
                rest.copy_within(F::ENCODED_SIZE.., 0);
                stream.fill(&mut rest[last..]);
            }
        }
        elements
    }

    fn subtract(&self, from: &mut [u8], share: &[u8]) {
        for (element, share) in
            from.chunks_exact_mut(F::ENCODED_SIZE).zip(share.chunks_exact(F::ENCODED_SIZE))
        {
            (F::read(element) - F::read(share)).write(element);
        }
    }

    fn prove(
        &self,
        instance: &Instance,
        measurement: &Encoded,
        randomness: [&[u8]; 2],
        out: &mut Vec<u8>,
    ) {
        let decode =
            |bytes: &[u8]| Secrets::new(bytes.chunks_exact(F::ENCODED_SIZE).map(F::read).collect());
        let [wire_seeds, joint_rand] = randomness.map(decode);
        encode_all(&wire_seeds, out);
        prove(
            instance.draft.proof,
            instance.circuit.gadget(),
            measurement,
            &wire_seeds,
            &joint_rand,
            out,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vdaf::field::Field64;

    struct Replay(vec::IntoIter<u8>);

    impl Stream for Replay {
        fn fill(&mut self, out: &mut [u8]) {
            out.fill_with(|| self.0.next().unwrap());
        }
    }

    #[test]
    fn sampling_passes_over_candidates_from_the_modulus_on() {
        let encode =
            |words: &[u64]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
        let modulus = u64::try_from(Field64::MODULUS).unwrap();
        let mut stream =
            Replay(encode(&[modulus, 1, modulus - 1, u64::MAX, modulus, 3, 4]).into_iter());
        assert_eq!(*PhantomData::<Field64>.sample(&mut stream, 3), encode(&[1, modulus - 1, 3]));
        assert_eq!(stream.0.len(), 8);
    }
}
