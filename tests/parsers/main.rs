//! Runs each fuzz target on its seeds, and on seeded changes to them.

#![expect(clippy::unwrap_used, reason = "all of this is a test")]

mod targets;

use std::fs;
use std::panic::catch_unwind;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

fn survives_changes(name: &str, target: fn(&[u8]), changes: usize) {
    let folder = fs::read_dir(format!("fuzz/seeds/{name}")).unwrap();
    let seeds: Vec<_> = folder.map(|file| fs::read(file.unwrap().path()).unwrap()).collect();
    assert!(!seeds.is_empty());
    for seed in seeds {
        let mut rng = ChaCha8Rng::seed_from_u64(seed.len() as u64);
        let inputs = std::iter::repeat_with(|| change(&seed, &mut rng)).take(changes);
        for input in inputs.chain([seed.clone()]) {
            assert!(catch_unwind(|| target(&input)).is_ok(), "{}", hex::encode(&input));
        }
    }
}

/// One to three edits: a byte replaced or stepped, or a stretch removed or repeated.
fn change(seed: &[u8], rng: &mut impl Rng) -> Vec<u8> {
    let (mut bytes, mut below) =
        (seed.to_vec(), |bound: usize| rng.next_u32() as usize % bound.max(1));
    for _ in 0..=below(3) {
        let start = below(bytes.len());
        let end = bytes.len().min(start + 1 + below(40));
        match (below(4), bytes.get_mut(start)) {
            (0, Some(byte)) => *byte = [0, 0x7f, 0x80, 0xff, b'"', b','][below(6)],
            (1, Some(byte)) => *byte = byte.wrapping_add([1, 0xff][below(2)]),
            (2, _) => drop(bytes.drain(start..end)),
            _ => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
        }
    }
    bytes
}

/// They answer other requests, so only the last check can tell.
#[test]
fn the_seeds_of_batches_are_read_to_their_end() {
    let seeds =
        ["generic-1", "generic-2", "generic-5", "amortized-1", "amortized-5", "kagi-1", "kagi-5"];
    for name in seeds {
        let seed = fs::read(format!("fuzz/seeds/issuance/batch-{name}")).unwrap();
        assert_eq!(targets::batch(&seed), Some(veilkit::ErrorKind::VerificationFailed), "{name}");
    }
}

macro_rules! tests {
    ($($target:ident: $changes:literal),*) => {$(
        #[test]
        fn $target() {
            survives_changes(stringify!($target), targets::$target, $changes);
        }
    )*};
}

tests!(authors: 500, dap: 500, directory: 500, fields: 12, headers: 500, issuance: 12, json: 2000, keys: 500, ohttp: 2000, receipts: 300, rsa: 12, taskprov: 500);
