//! The core against outside test data, which stays out of the repository.
//!
//! `npm test` runs these if the folder `$VEILKIT_VECTORS` exists, and else lists them as ignored.

#![cfg(all(feature = "dap", feature = "tokens"))]
#![expect(clippy::unwrap_used, reason = "a vector that cannot be read fails its test")]

mod dap;
mod tokens;
mod vdaf;

use std::convert::Infallible;
use std::path::PathBuf;
use std::{env, fs};

use rand_core::{TryCryptoRng, TryRng, utils};
use serde_json::Value;

fn folder() -> PathBuf {
    env::var_os("VEILKIT_VECTORS").map_or_else(|| "../shared/vectors".into(), PathBuf::from)
}

fn load(file: &str) -> Value {
    serde_json::from_slice(&fs::read(folder().join(file)).unwrap()).unwrap()
}

/// The items of an array, of which there must be some.
fn items(value: &Value) -> &[Value] {
    let items = value.as_array().unwrap();
    assert!(!items.is_empty());
    items
}

fn bytes(value: &Value) -> Vec<u8> {
    hex::decode(value.as_str().unwrap()).unwrap()
}

fn array<const N: usize>(value: &Value) -> [u8; N] {
    bytes(value).try_into().unwrap()
}

/// Gives a vector's "random" bytes, and fails the test unless all of them are drawn.
struct Replay(Vec<u8>);

impl TryRng for Replay {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        out.copy_from_slice(self.0.drain(..out.len()).as_slice());
        Ok(())
    }
}

impl TryCryptoRng for Replay {}

impl Drop for Replay {
    fn drop(&mut self) {
        assert!(self.0.is_empty() || std::thread::panicking(), "randomness was left over");
    }
}
