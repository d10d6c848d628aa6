//! Verifies that a ledger recorded something: COSE receipts (RFC 9942) in the CCF profile
//! (draft-ietf-scitt-receipts-ccf-profile) and in RFC 9162's, alone or inside transparent
//! statements (RFC 9943), and CCF's JSON receipts.
//!
//! Functions that check a signature are `async` only because their
//! [`Verifier`](crate::signature::Verifier) may be.

mod algorithm;
mod application_claims;
mod artifact;
#[cfg(feature = "authors")]
pub mod authors;
mod cache_key;
mod cbor;
mod chain;
mod claims;
mod cose;
mod der;
mod digest;
mod each;
mod file;
mod headers;
mod keys;
mod payload;
mod proof;
mod receipt;
mod statement;
mod verdicts;
mod x509;

pub use self::application_claims::application_claims_digest;
pub use self::artifact::Artifact;
pub use self::cache_key::cache_key;
pub use self::chain::Resolver;
pub use self::claims::Claims;
pub use self::digest::Digest;
pub use self::file::{File, Kind};
pub use self::headers::Header;
pub use self::keys::KeySet;
pub use self::proof::{Leaf, Proof, Side, Start, Step, Subject};
pub use self::receipt::{Format, Receipt, VerifiedReceipt};
pub use self::statement::{Requirements, Statement, VerifiedStatement};
pub use self::verdicts::{Skipped, Verdicts};
