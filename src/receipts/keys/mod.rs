//! The keys that the caller trusts. None is ever taken from what is being verified.

mod cose;
mod der;
mod did;
mod ed25519;
mod found;
mod json;
mod jwk;
mod public;
mod read;
mod set;
mod signed;
mod trusted;

pub(super) use self::public::PublicKey;
pub use self::set::KeySet;
pub(super) use self::set::{KeyName, show_key_id};
pub(super) use self::signed::Signed;
pub(super) use self::trusted::TrustedKey;
