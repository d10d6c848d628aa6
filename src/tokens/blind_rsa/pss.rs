//! EMSA-PSS-ENCODE with SHA-384 and MGF1 (RFC 8017, section 9.1.1). The `rsa` crate keeps its own
//! private, and a blind signature needs the encoding without the signing.

use sha2::{Digest, Sha384};
use zeroize::Zeroizing;

use crate::prelude::*;

const HASH_LEN: usize = 48;

/// Encodes into `bits` bits, which must leave room for a hash, the salt and two bytes.
pub(super) fn encode(message: &[u8], salt: &[u8], bits: usize) -> Zeroizing<Vec<u8>> {
    let length = bits.div_ceil(8);
    let hash = Sha384::new_with_prefix([0; 8])
        .chain_update(Sha384::digest(message))
        .chain_update(salt)
        .finalize();

    let mut encoded = Zeroizing::new(Vec::with_capacity(length));
    encoded.resize(length - HASH_LEN - salt.len() - 2, 0);
    encoded.push(0x01);
    encoded.extend_from_slice(salt);
    for (block, counter) in encoded.chunks_mut(HASH_LEN).zip(0_u32..) {
        let mask = Sha384::new_with_prefix(hash).chain_update(counter.to_be_bytes()).finalize();
        block.iter_mut().zip(mask).for_each(|(byte, mask)| *byte ^= mask);
    }
    encoded[0] &= 0xff >> (8 * length - bits);
    encoded.extend_from_slice(&hash);
    encoded.push(0xbc);
    encoded
}
