//! The client of Privacy Pass: the HTTP authentication scheme (RFC 9577), issuance (RFC 9578),
//! batches, public metadata, rate-limited tokens and ARC.

pub mod batch;
mod batching;
pub mod blind_rsa;
mod candidates;
mod challenge;
pub mod credential;
mod directory;
mod document;
mod exchange;
mod extensions;
mod failure;
pub mod header;
mod issuance;
mod issuer;
mod offer;
mod order;
mod pending;
mod policy;
pub mod refetch;
mod situation;
pub mod template;
mod token;
mod token_type;
mod type2;
pub mod type3;
mod voprf;
pub mod wallet;

pub use batching::{Batch, BatchSize, Form};
pub use candidates::Candidates;
pub use challenge::{Challenge, TokenChallenge};
pub use directory::Resolve;
pub use document::Document;
pub use extensions::Extensions;
pub use failure::Failure;
pub use issuance::{Issuance, Issued};
pub use issuer::{ArcLimits, Issuer};
pub use offer::Offer;
pub use order::Order;
pub use pending::PendingToken;
pub use policy::Policy;
pub use situation::Situation;
pub use token::{Token, TokenInput};
pub use token_type::{KeyId, TokenType};

/// Whether this is the build for `veilkit/tokens/type2`.
pub const ONLY_TYPE_2: bool = cfg!(not(feature = "token-types"));
