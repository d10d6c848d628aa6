//! The core against outside test data, which stays out of the repository.
//!
//! `npm test` runs these if the folder `$VEILKIT_VECTORS` exists, and else lists them as ignored.

#![cfg(all(feature = "batches", feature = "ciphers", feature = "dap", feature = "ohttp"))]
#![expect(clippy::unwrap_used, reason = "a vector that cannot be read fails its test")]

mod arc;
mod batches;
mod dap;
mod ohttp;
mod support;
mod tokens;
mod vdaf;
