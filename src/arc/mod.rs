//! Anonymous Rate-Limited Credentials on P-256 (draft-yun-privacypass-crypto-arc and its
//! successors): one credential is shown many times, unlinkably. This knows nothing of Privacy Pass.

pub mod group;
mod issuance;
mod presentation;
mod profile;
pub mod proof;
pub mod statements;

pub use issuance::{Credential, PendingCredential};
pub use presentation::{Limit, weights};
pub use profile::Profile;
pub use statements::{PublicKey, Response};
