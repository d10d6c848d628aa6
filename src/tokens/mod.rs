//! The client of Privacy Pass: the HTTP authentication scheme (RFC 9577) and issuance (RFC 9578).

pub mod blind_rsa;
mod challenge;
mod directory;
pub mod header;
mod issuance;
mod policy;
mod token;
mod type2;

pub use challenge::{Challenge, TokenChallenge};
pub use directory::Directory;
pub use issuance::PendingToken;
pub use policy::{Issuer, Offer, Policy};
pub use token::{Token, TokenInput, TokenType};
