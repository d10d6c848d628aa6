//! Reading the outside vectors, for the client's tests and the sandbox's.

#![allow(dead_code, reason = "each of the two uses a part")]

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::{env, fs};

use rand_core::{TryCryptoRng, TryRng, utils};
use serde_json::Value;
use shake::Shake128;
use shake::digest::ExtendableOutput;
use veilkit::arc::group::Scalar;

/// A relative path counts from the repository's root, whichever crate is under test.
pub fn folder() -> PathBuf {
    let folder = env::var_os("VEILKIT_VECTORS").unwrap_or_else(|| "../shared/vectors".into());
    let mut parents = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    parents.find(|parent| parent.join("package.json").exists()).unwrap().join(folder)
}

pub fn load(file: &str) -> Value {
    serde_json::from_slice(&fs::read(folder().join(file)).unwrap()).unwrap()
}

/// The items of an array, of which there must be some.
pub fn items(value: &Value) -> &[Value] {
    let items = value.as_array().unwrap();
    assert!(!items.is_empty());
    items
}

pub fn bytes(value: &Value) -> Vec<u8> {
    hex::decode(value.as_str().unwrap()).unwrap()
}

pub fn array<const N: usize>(value: &Value) -> [u8; N] {
    bytes(value).try_into().unwrap()
}

/// Gives a vector's "random" bytes, and fails the test unless all of them are drawn.
pub struct Replay(pub Vec<u8>);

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

/// The members that exist, one after another.
pub fn joined(object: &Value, names: &[&str]) -> Vec<u8> {
    names.iter().filter_map(|name| object.get(name)).flat_map(bytes).collect()
}

/// The masks of a proof in ARC's vectors. Where the profile has a stream of scalars for that, they
/// come after the first `skipped`. In yun-00 they are 1, 2, 3 and so on.
pub fn arc_masks(profile: &str, skipped: usize, count: usize) -> Vec<u8> {
    if profile == "yun-00" {
        return (1..=count as u64).flat_map(|mask| Scalar::from(mask).to_bytes()).collect();
    }
    let padded = |text: &[u8], size: usize| [text, &vec![0; size - text.len()]].concat();
    let seed = [padded(b"sigma-proofs/TestDRNG/SHAKE128", 168), padded(b"test vector seed", 32)];
    let mut stream = vec![0; 48 * (skipped + count)];
    Shake128::digest_xof(seed.concat(), &mut stream);
    let reduce = |wide: &[u8]| {
        wide.iter().fold(Scalar::ZERO, |sum, &byte| {
            sum * Scalar::from(256_u32) + Scalar::from(u32::from(byte))
        })
    };
    stream.chunks(48).skip(skipped).flat_map(|wide| reduce(wide).to_bytes()).collect()
}
