//! A Privacy Pass origin, attester and issuer, for token types 1, 2 and 3 and for ARC.

mod arc;
mod attester;
mod blind_rsa;
mod issuer;
mod origin;
mod rate_limited;
#[cfg(test)]
mod vectors;

pub use attester::Attester;
pub use issuer::Issuer;
pub use origin::Origin;

const VOPRF: u16 = 1;
const BLIND_RSA: u16 = 2;
const RATE_LIMITED: u16 = 3;
const ARC: u16 = 0xe5ac;

/// The seconds for which the attester's counters last.
const POLICY_WINDOW: u64 = 86_400;
