//! What every server needs.

use rand_core::CryptoRng;

pub fn random<const N: usize>(rng: &mut impl CryptoRng) -> [u8; N] {
    let mut bytes = [0; N];
    rng.fill_bytes(&mut bytes);
    bytes
}

/// For a library's failure that no request can cause.
pub fn internal(cause: impl std::fmt::Display) -> veilkit::Error {
    veilkit::error!(Internal, "the sandbox failed: {cause}")
}
