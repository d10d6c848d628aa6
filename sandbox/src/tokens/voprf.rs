//! The issuer's half of the VOPRF, with `voprf-ng`.

use rand_core::CryptoRng;
use voprf_ng::{BlindedElement, CipherSuite, VoprfServer};

use super::{EARLY_RISTRETTO, RISTRETTO, VOPRF};

/// `Ne`, for the token types that are a VOPRF.
pub fn element_len(token_type: u16) -> Option<usize> {
    match token_type {
        VOPRF => Some(49),
        RISTRETTO | EARLY_RISTRETTO => Some(32),
        _ => None,
    }
}

/// The evaluated elements, and the proof for them all.
pub fn evaluate<'a, S: CipherSuite>(
    key: &VoprfServer<S>,
    elements: impl Iterator<Item = &'a [u8]>,
    rng: &mut impl CryptoRng,
) -> Option<[Vec<u8>; 2]> {
    let blinded: Vec<_> =
        elements.map(BlindedElement::deserialize).collect::<Result<_, _>>().ok()?;
    let result = key.batch_blind_evaluate(rng, &blinded).ok().filter(|_| !blinded.is_empty())?;
    let evaluated = result.messages.iter().flat_map(voprf_ng::EvaluationElement::serialize);
    Some([evaluated.collect(), result.proof.serialize().to_vec()])
}
