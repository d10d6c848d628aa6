//! The XOFs of section 6.2, which stretch a seed into seeds and field elements.

use shake::{Shake128, Shake128Reader};
use turboshake::digest::{ExtendableOutput, Update, XofReader};
use turboshake::{CTurboShake128, TurboShake128Reader};
#[cfg(feature = "aes-vdafs")]
use {
    aes::Aes128,
    cmac::Cmac,
    ctr::Ctr64BE,
    ctr::cipher::{KeyIvInit, StreamCipher},
    hmac::{Hmac, KeyInit, Mac},
    rand_core::CryptoRng,
    sha2::Sha256,
};

#[cfg(feature = "aes-vdafs")]
use super::field::Field;
use crate::prelude::*;
#[cfg(feature = "aes-vdafs")]
use crate::secret::SecretVec;

/// As long as its XOF wants, and wiped when dropped.
#[cfg(feature = "aes-vdafs")]
pub(super) type Seed = SecretVec;

/// An XOF as a draft defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum XofKind {
    /// `PrgAes128` of VDAF-01.
    Aes128,
    /// `XofShake128` of VDAF-07.
    Shake128,
    /// `XofTurboShake128` of VDAF-08.
    TurboShake128,
    /// `XofTurboShake128` of VDAF-18, with longer seeds and tags.
    WideTurboShake128,
    /// `XofHmacSha256Aes128`, which `prio` defines.
    HmacSha256Aes128,
}

/// An XOF that is still taking in its binder.
pub(super) enum Xof {
    Shake(Shake128),
    TurboShake(CTurboShake128<1>),
    #[cfg(feature = "aes-vdafs")]
    Cmac(Cmac<Aes128>),
    #[cfg(feature = "aes-vdafs")]
    Hmac(Hmac<Sha256>),
}

/// What an [`Xof`] gives out.
pub(super) enum Output {
    Shake(Shake128Reader),
    TurboShake(TurboShake128Reader),
    #[cfg(feature = "aes-vdafs")]
    Counter(Ctr64BE<Aes128>),
}

/// The start of a domain separation tag, and the application's context that ends it.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a> {
    pub version: u8,
    /// 0 for a VDAF, and 1 for an IDPF.
    pub class: u8,
    pub algorithm: u32,
    pub context: &'a [u8],
}

impl Tags<'_> {
    /// Section 6.2.3.
    pub(super) fn tag(&self, usage: u8) -> Vec<u8> {
        let Self { version, class, algorithm, context } = *self;
        [&[version, class][..], &algorithm.to_be_bytes(), &[0, usage], context].concat()
    }
}

impl XofKind {
    pub(super) fn is_built_in(self) -> bool {
        cfg!(feature = "aes-vdafs") || !matches!(self, Self::Aes128 | Self::HmacSha256Aes128)
    }

    pub(super) fn seed_size(self) -> usize {
        match self {
            Self::Aes128 | Self::Shake128 | Self::TurboShake128 => 16,
            Self::WideTurboShake128 | Self::HmacSha256Aes128 => 32,
        }
    }

    #[cfg(feature = "aes-vdafs")]
    pub(super) fn random_seed(self, rng: &mut impl CryptoRng) -> Seed {
        let mut seed = Seed::zeros(self.seed_size());
        rng.fill_bytes(&mut seed);
        seed
    }

    pub(super) fn start(self, seed: &[u8], tag: &[u8]) -> Xof {
        #[cfg(feature = "aes-vdafs")]
        const KEY: &str = "a seed is as long as the key";
        let (tag_length, seed_length) = (self.tag_length(tag), &seed.len().to_le_bytes()[..1]);
        let (xof, prefix): (_, &[&[u8]]) = match self {
            #[cfg(feature = "aes-vdafs")]
            Self::Aes128 => (Xof::Cmac(KeyInit::new_from_slice(seed).expect(KEY)), &[tag]),
            Self::Shake128 => (Xof::Shake(Shake128::default()), &[&tag_length, tag, seed]),
            Self::TurboShake128 => {
                (Xof::TurboShake(CTurboShake128::default()), &[&tag_length, tag, seed])
            }
            Self::WideTurboShake128 => {
                (Xof::TurboShake(CTurboShake128::default()), &[&tag_length, tag, seed_length, seed])
            }
            #[cfg(feature = "aes-vdafs")]
            Self::HmacSha256Aes128 => {
                (Xof::Hmac(KeyInit::new_from_slice(seed).expect(KEY)), &[&tag_length, tag])
            }
            #[cfg(not(feature = "aes-vdafs"))]
            Self::Aes128 | Self::HmacSha256Aes128 => unreachable!("these are not built in"),
        };
        prefix.iter().fold(xof, |xof, bytes| xof.bind(bytes))
    }

    /// The public key of `XofFixedKeyAes128` (section 6.2.2), from this XOF's sponge.
    #[cfg(feature = "aes-vdafs")]
    pub(super) fn fixed_key(self, tag: &[u8], binder: &[u8]) -> [u8; 16] {
        let (input, mut key) = ([&self.tag_length(tag), tag, binder].concat(), [0; 16]);
        match self {
            Self::Shake128 => Shake128::digest_xof(input, &mut key),
            _ => CTurboShake128::<2>::digest_xof(input, &mut key),
        }
        key
    }

    fn tag_length(self, tag: &[u8]) -> Vec<u8> {
        let width = if self == Self::WideTurboShake128 { 2 } else { 1 };
        tag.len().to_le_bytes()[..width].to_vec()
    }
}

impl Xof {
    /// Appends to the binder.
    pub(super) fn bind(mut self, bytes: &[u8]) -> Self {
        match &mut self {
            Self::Shake(sponge) => sponge.update(bytes),
            Self::TurboShake(sponge) => sponge.update(bytes),
            #[cfg(feature = "aes-vdafs")]
            Self::Cmac(mac) => Update::update(mac, bytes),
            #[cfg(feature = "aes-vdafs")]
            Self::Hmac(mac) => Update::update(mac, bytes),
        }
        self
    }

    pub(super) fn finish(self) -> Output {
        match self {
            Self::Shake(sponge) => Output::Shake(sponge.finalize_xof()),
            Self::TurboShake(sponge) => Output::TurboShake(sponge.finalize_xof()),
            #[cfg(feature = "aes-vdafs")]
            Self::Cmac(mac) => {
                Output::Counter(Ctr64BE::new(mac.finalize().as_bytes(), &[0; 16].into()))
            }
            #[cfg(feature = "aes-vdafs")]
            Self::Hmac(mac) => {
                let tag = mac.finalize();
                let (key, iv) = tag.as_bytes().split_ref();
                Output::Counter(Ctr64BE::new(key, iv))
            }
        }
    }
}

/// An endless supply of pseudorandom bytes.
pub(super) trait Stream {
    fn fill(&mut self, out: &mut [u8]);

    #[cfg(feature = "aes-vdafs")]
    fn next_seed(&mut self, size: usize) -> Seed {
        let mut seed = Seed::zeros(size);
        self.fill(&mut seed);
        seed
    }

    /// `next_vec`. A rejected candidate is independent of those kept, so its timing is safe.
    #[cfg(feature = "aes-vdafs")]
    fn next_elements<F: Field>(&mut self, length: usize) -> SecretVec<F>
    where
        Self: Sized,
    {
        const BUFFER_SIZE: usize = 512;
        let mut elements = SecretVec::with_capacity(length);
        let mut buffer = SecretVec::zeros(BUFFER_SIZE.min(length * F::ENCODED_SIZE));
        while elements.len() < length {
            let wanted = buffer.len().min((length - elements.len()) * F::ENCODED_SIZE);
            let candidates = &mut buffer[..wanted];
            self.fill(candidates);
            elements.extend(candidates.chunks_exact(F::ENCODED_SIZE).filter_map(F::sample));
        }
        elements
    }
}

impl Stream for Output {
    fn fill(&mut self, out: &mut [u8]) {
        match self {
            Self::Shake(reader) => reader.read(out),
            Self::TurboShake(reader) => reader.read(out),
            #[cfg(feature = "aes-vdafs")]
            Self::Counter(cipher) => cipher.write_keystream(out),
        }
    }
}
