//! All that Prio3 does in a field, on encoded elements. The rest is then compiled once for both
//! fields, and shares, which are hashed and sent as bytes, are never held in a second form.

use core::marker::PhantomData;
use core::ops::Range;

use super::Instance;
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::vdaf::Encoded;
use crate::vdaf::field::NttField;
use crate::vdaf::proof::prove;
use crate::vdaf::xof::Stream;

/// Encoded elements, one after another. Wiped when dropped.
pub(super) type Elements = SecretVec;

pub(super) trait Arithmetic {
    /// The bytes in an element.
    fn size(&self) -> usize;

    /// `next_vec`.
    fn sample(&self, stream: &mut dyn Stream, length: usize) -> Elements;

    /// `vec_sub`, in place.
    fn subtract(&self, from: &mut [u8], share: &[u8]);

    /// Appends what follows the wire seeds in one proof.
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
        let mut elements = Elements::zeros(length * F::ENCODED_SIZE);
        stream.fill(&mut elements);
        let (mut index, bytes) = (0, &mut elements[..]);
        while index < length {
            let candidate = place::<F>(index);
            if F::sample(&bytes[candidate.clone()]).is_some() {
                index += 1;
            } else {
                bytes.copy_within(candidate.end.., candidate.start);
                stream.fill(&mut bytes[place::<F>(length - 1)]);
            }
        }
        elements
    }

    fn subtract(&self, from: &mut [u8], share: &[u8]) {
        for index in 0..from.len() / F::ENCODED_SIZE {
            let element = &mut from[place::<F>(index)];
            (F::read(element) - F::read(&share[place::<F>(index)])).write(element);
        }
    }

    fn prove(
        &self,
        instance: &Instance,
        measurement: &Encoded,
        [wire_seeds, joint_rand]: [&[u8]; 2],
        out: &mut Vec<u8>,
    ) {
        let (wire_seeds, joint_rand) = (decode::<F>(wire_seeds), decode(joint_rand));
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

fn place<F: NttField>(index: usize) -> Range<usize> {
    index * F::ENCODED_SIZE..(index + 1) * F::ENCODED_SIZE
}

fn decode<F: NttField>(bytes: &[u8]) -> SecretVec<F> {
    let mut elements = SecretVec::zeros(bytes.len() / F::ENCODED_SIZE);
    for (index, element) in elements.iter_mut().enumerate() {
        *element = F::read(&bytes[place::<F>(index)]);
    }
    elements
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
