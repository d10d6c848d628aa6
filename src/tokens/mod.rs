//! The client of Privacy Pass: the HTTP authentication scheme (RFC 9577), issuance (RFC 9578),
//! rate-limited tokens and ARC.

pub mod blind_rsa;
mod challenge;
pub mod credential;
mod directory;
pub mod header;
mod issuance;
mod issuer;
mod offer;
mod policy;
pub mod template;
mod token;
mod type1;
mod type2;
pub mod type3;
pub mod wallet;

pub use challenge::{Challenge, TokenChallenge};
pub use directory::Document;
pub use issuance::{Issuance, Issued, PendingToken};
pub use issuer::{ArcLimits, Issuer};
pub use offer::{Offer, Resolve};
pub use policy::{Policy, Situation};
pub use token::{KeyId, Token, TokenInput, TokenType};
