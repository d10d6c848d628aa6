//! The client side of three families of privacy protocols: DAP, Privacy Pass and CCF receipts.
//!
//! Nothing here does I/O. Functions take bytes, the time and a random source, and return bytes and
//! decisions. Each family is a cargo feature, and none imports another.

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

pub mod bounded;
pub mod cache;
pub mod codec;
pub mod error;
pub mod future;
pub mod hash;
pub mod http;
pub mod json;
pub mod record;
pub mod secret;
pub mod text;
pub mod url;

#[cfg(feature = "arc")]
pub mod arc;
#[cfg(feature = "curves")]
pub mod curve;
#[cfg(feature = "dap")]
pub mod dap;
#[cfg(any(feature = "ciphers", feature = "dap", feature = "ohttp", feature = "tokens"))]
pub mod hpke;
#[cfg(feature = "ohttp")]
pub mod ohttp;
#[cfg(feature = "receipts")]
pub mod receipts;
#[cfg(any(feature = "ecdsa", feature = "receipts"))]
pub mod signature;
#[cfg(feature = "tokens")]
pub mod tokens;
#[cfg(feature = "dap")]
pub mod vdaf;
#[cfg(feature = "wasm")]
pub mod wasm;

pub use error::{Error, ErrorKind, Result};

/// What the standard library's prelude has beyond that of `core`.
mod prelude {
    pub use alloc::boxed::Box;
    pub use alloc::string::{String, ToString};
    pub use alloc::vec::Vec;
    pub use alloc::{format, vec};
}
