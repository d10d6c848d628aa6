//! `XofFixedKeyAes128` (section 6.2.2): AES under a public key, as a hash of the seed and a counter.

use aes::Aes128;
use aes::cipher::BlockCipherEncrypt;
use zeroize::Zeroizing;

use crate::vdaf::xof::Stream;

const BLOCK_SIZE: usize = 16;

pub(super) struct FixedKeyStream<'a> {
    cipher: &'a Aes128,
    seed: Zeroizing<u128>,
    block: Zeroizing<[u8; BLOCK_SIZE]>,
    /// How many bytes have been given out.
    position: usize,
}

impl<'a> FixedKeyStream<'a> {
    pub(super) fn new(cipher: &'a Aes128, seed: u128) -> Self {
        Self { cipher, seed: seed.into(), block: Zeroizing::default(), position: 0 }
    }

    /// `AES(σ(x)) ⊕ σ(x)`, where σ(low, high) = (high, high ⊕ low).
    fn hash(&self, input: u128) -> u128 {
        let sigma = input.rotate_left(64) ^ (input >> 64 << 64);
        let mut block = sigma.to_le_bytes().into();
        self.cipher.encrypt_block(&mut block);
        u128::from_le_bytes(block.into()) ^ sigma
    }
}

impl Stream for FixedKeyStream<'_> {
    fn fill(&mut self, out: &mut [u8]) {
        for byte in out {
            let (counter, offset) = (self.position / BLOCK_SIZE, self.position % BLOCK_SIZE);
            if offset == 0 {
                *self.block = self.hash(*self.seed ^ counter as u128).to_le_bytes();
            }
            *byte = self.block[offset];
            self.position += 1;
        }
    }
}
