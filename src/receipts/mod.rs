//! Verifies that a CCF ledger recorded something: COSE receipts (RFC 9942) in the CCF profile
//! (draft-ietf-scitt-receipts-ccf-profile), alone or inside transparent statements (RFC 9943).

mod cbor;
mod ccf;
mod cose;
mod keys;
mod receipt;
mod statement;

pub use keys::KeySet;
pub use receipt::{Claim, VerifiedReceipt, verify_receipt};
pub use statement::{Statement, VerifiedStatement};

/// A SHA-256 digest.
pub type Digest = [u8; 32];
