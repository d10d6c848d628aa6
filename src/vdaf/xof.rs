//! `XofTurboShake128` (section 6.2.1), which stretches a seed into seeds and field elements.

use rand_core::CryptoRng;
use turboshake::TurboShake;
use turboshake::digest::{ExtendableOutput, Update, XofReader};
use zeroize::Zeroizing;

use super::field::{Field, Secrets};

pub(super) const SEED_SIZE: usize = 16;

/// Wiped when dropped.
pub(super) type Seed = Zeroizing<[u8; SEED_SIZE]>;

pub(super) fn random_seed(rng: &mut impl CryptoRng) -> Seed {
    let mut seed = Seed::default();
    rng.fill_bytes(&mut *seed);
    seed
}

/// An XOF that is still taking in its binder.
pub(super) struct Xof(TurboShake<168, 1>);

impl Xof {
    pub(super) fn new(seed: &Seed, tag: [u8; 8]) -> Self {
        Self(TurboShake::default()).bind(&[8]).bind(&tag).bind(&**seed)
    }

    /// Appends to the binder.
    pub(super) fn bind(mut self, bytes: &[u8]) -> Self {
        self.0.update(bytes);
        self
    }

    /// `derive_seed`.
    pub(super) fn into_seed(self) -> Seed {
        let mut seed = Seed::default();
        self.0.finalize_xof().read(&mut *seed);
        seed
    }

    /// `expand_into_vec`. A rejected candidate is independent of those kept, so its timing is safe.
    pub(super) fn into_elements<F: Field>(self, length: usize) -> Secrets<F> {
        let mut stream = self.0.finalize_xof();
        let mut elements = Zeroizing::new(Vec::with_capacity(length));
        let mut buffer = Zeroizing::new([0; 512]);
        while elements.len() < length {
            let wanted = buffer.len().min((length - elements.len()) * F::ENCODED_SIZE);
            let candidates = &mut buffer[..wanted];
            stream.read(candidates);
            elements.extend(candidates.chunks_exact(F::ENCODED_SIZE).filter_map(F::decode));
        }
        elements
    }
}
