//! A Privacy Pass origin, attester and issuer, for token types 1, 2, 3, 5 and 0xF91A and for ARC.

mod arc;
mod attester;
mod batch;
mod batch_form;
mod blind_rsa;
mod directory;
mod issuer;
mod origin;
mod rate_limited;
#[cfg(test)]
mod vectors;
mod voprf;

pub use attester::Attester;
pub use issuer::Issuer;
pub use origin::Origin;

const VOPRF: u16 = 1;
const BLIND_RSA: u16 = 2;
const RATE_LIMITED: u16 = 3;
const RISTRETTO: u16 = 5;
const ARC: u16 = 0xe5ac;
const EARLY_RISTRETTO: u16 = 0xf91a;

/// The seconds for which the attester's counters last.
const POLICY_WINDOW: u64 = 86_400;
