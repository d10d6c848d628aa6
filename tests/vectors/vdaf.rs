use serde_json::Value;
use veilkit::bounded::Bounded;
use veilkit::vdaf::field::{Field, Field64, Field128};
use veilkit::vdaf::{Circuit, Draft, Encoded, Instance, Prio3};

use crate::{Replay, array, bytes, items, load};

/// The ID that the vectors give to variants outside the draft's registry.
const PRIVATE_ID: u32 = 0xffff_ffff;

fn parameter<const MIN: u64, const MAX: u64>(vector: &Value, name: &str) -> Bounded<MIN, MAX> {
    Bounded::new(vector[name].as_u64().unwrap()).unwrap()
}

fn circuit(file: &str, vector: &Value) -> Circuit {
    let bits = || parameter(vector, "bits");
    let length = || parameter(vector, "length");
    let chunk_length = || parameter(vector, "chunk_length");
    match file.split_once('_').unwrap().0 {
        "Prio3Count" => Circuit::Count,
        "Prio3Sum" => Circuit::Sum { bits: bits() },
        "Prio3Histogram" => Circuit::Histogram { length: length(), chunk_length: chunk_length() },
        _ => Circuit::SumVec { length: length(), bits: bits(), chunk_length: chunk_length() },
    }
}

/// `proofs` is given for the multiproof variants alone.
fn check<F: Field>(files: &[&str], proofs: Option<u8>) {
    for file in files {
        let vector = load(&format!("dap/vdaf-08/{file}.json"));
        let circuit = circuit(file, &vector);
        let aggregators = vector["shares"].as_u64().unwrap().try_into().unwrap();
        let standard = Instance { aggregators, ..Instance::standard(&Draft::VDAF_08, circuit) };
        let instance =
            proofs.map_or(standard, |proofs| Instance { id: PRIVATE_ID, proofs, ..standard });
        let prio3 = Prio3::<F>::new(instance).unwrap();

        for case in items(&vector["prep"]) {
            let integer = |value: &Value| u128::from(value.as_u64().unwrap());
            let encoded = match &case["measurement"] {
                Value::Array(all) => {
                    Encoded::new(circuit, &all.iter().map(integer).collect::<Vec<_>>()[..])
                }
                one => Encoded::new(circuit, &integer(one)),
            };
            let mut rand = Replay(bytes(&case["rand"]));
            let shares = prio3.shard(&encoded.unwrap(), &array(&case["nonce"]), &mut rand);

            assert_eq!(shares.public, bytes(&case["public_share"]), "{file}");
            let expected: Vec<_> =
                items(&case["input_shares"]).iter().map(|s| bytes(s).into()).collect();
            assert_eq!(shares.inputs, expected, "{file}");
        }
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn vdaf_08_count() {
    check::<Field64>(&["Prio3Count_0", "Prio3Count_1"], None);
}

#[test]
#[ignore = "needs the outside vectors"]
fn vdaf_08_sum() {
    check::<Field128>(&["Prio3Sum_0", "Prio3Sum_1"], None);
}

#[test]
#[ignore = "needs the outside vectors"]
fn vdaf_08_sum_vec() {
    check::<Field128>(&["Prio3SumVec_0", "Prio3SumVec_1"], None);
}

#[test]
#[ignore = "needs the outside vectors"]
fn vdaf_08_histogram() {
    check::<Field128>(&["Prio3Histogram_0", "Prio3Histogram_1"], None);
}

#[test]
#[ignore = "needs the outside vectors"]
fn vdaf_08_sum_vec_with_several_proofs() {
    check::<Field64>(&["Prio3SumVecWithMultiproof_0"], Some(4));
    check::<Field64>(
        &["Prio3SumVecField64Multiproof_0", "Prio3SumVecField64Multiproof_1"],
        Some(3),
    );
}
