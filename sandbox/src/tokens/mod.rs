//! A Privacy Pass issuer and origin for token type 2 (RFC 9577, RFC 9578).

mod issuer;
mod origin;

pub use issuer::Issuer;
pub use origin::Origin;

const TOKEN_TYPE: [u8; 2] = [0, 2];
