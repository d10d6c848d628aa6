use serde_json::Value;
use veilkit::bounded::Bounded;
use veilkit::secret::SecretVec;
use veilkit::vdaf::field::Field64;
use veilkit::vdaf::{Binding, Circuit, Draft, Instance, Measurement, Prio3, Range, Shares, Vdaf};

use crate::support::{Replay, array, bytes, folder, items, load};

/// The ID that the vectors give to variants outside the draft's registry.
const PRIVATE_ID: u32 = 0xffff_ffff;

#[test]
#[ignore = "needs the outside vectors"]
fn vdaf_01() {
    assert_eq!(check_folder("dap/vdaf-01", &Draft::VDAF_01), 3);
}

#[test]
#[ignore = "needs the outside vectors"]
fn vdaf_07() {
    assert_eq!(check_folder("dap/vdaf-07", &Draft::VDAF_07), 12);
}

#[test]
#[ignore = "needs the outside vectors"]
fn vdaf_08() {
    assert_eq!(check_folder("dap/vdaf-08", &Draft::VDAF_08), 15);
}

#[test]
#[ignore = "needs the outside vectors"]
fn vdaf_18_to_20() {
    assert_eq!(check_folder("dap/vdaf-20", &Draft::VDAF_18), 23);
}

/// Checks the file of every VDAF, and counts them. `HigherDegree` is a test circuit, not a VDAF.
fn check_folder(path: &str, draft: &'static Draft) -> usize {
    let files = folder().join(path).read_dir().unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let is_vdaf = |name: &String| name.starts_with("Prio3") || name.starts_with("Poplar1");
    let names: Vec<_> = names.filter(is_vdaf).filter(|name| !name.contains("Degree")).collect();
    for name in &names {
        check_file(name, &load(&format!("{path}/{name}")), draft);
    }
    names.len()
}

fn check_file(name: &str, vector: &Value, draft: &'static Draft) {
    let context = vector.get("ctx").map(bytes).unwrap_or_default();
    for case in items(vector.get("reports").unwrap_or(&vector["prep"])) {
        // VDAF-01 has no `rand`: each byte of its five seeds is a one.
        let rand = &mut Replay(case.get("rand").map_or_else(|| vec![1; 5 * 16], bytes));
        let binding = Binding { nonce: &array(&case["nonce"]), context: &context };
        let shares = shard(name, vector, draft, &case["measurement"], binding, rand);

        assert_eq!(
            shares.public,
            case.get("public_share").map(bytes).unwrap_or_default(),
            "{name}"
        );
        let expected: Vec<_> = items(&case["input_shares"]).iter().map(bytes).collect();
        let inputs: Vec<_> = shares.inputs.iter().map(|share| share.to_vec()).collect();
        assert_eq!(inputs, expected, "{name}");
    }
}

fn shard(
    name: &str,
    vector: &Value,
    draft: &'static Draft,
    measurement: &Value,
    binding: Binding<'_>,
    rand: &mut Replay,
) -> Shares {
    if name.starts_with("Poplar1") {
        let bits = parameter(vector, "bits");
        // Before VDAF-18, a string is written as an integer.
        let digits = |n: u64| (0..bits.get()).rev().map(|bit| n >> bit & 1).collect();
        let string = measurement.as_u64().map_or_else(|| measurement.clone(), digits);
        let vdaf = Vdaf::poplar1(draft, bits).unwrap();
        return vdaf.shard(&vdaf.encode(&Json(&string)).unwrap(), binding, rand).unwrap();
    }
    let circuit = circuit(name, vector);
    let standard = Instance::standard(draft, draft.id_of(circuit.kind()).unwrap(), circuit);
    let aggregators = vector["shares"].as_u64().unwrap_or(2).try_into().unwrap();
    let instance = Instance { aggregators, ..standard };
    if name.contains("Multiproof") {
        let proofs = if name.contains("With") && vector.get("bits").is_some() { 4 } else { 3 };
        let prio3 =
            Prio3::over::<Field64>(Instance { id: PRIVATE_ID, proofs, ..instance }).unwrap();
        return prio3.shard(&prio3.encode(&Json(measurement)).unwrap(), binding, rand).unwrap();
    }
    let vdaf = Vdaf::from_instance(instance).unwrap();
    vdaf.shard(&vdaf.encode(&Json(measurement)).unwrap(), binding, rand).unwrap()
}

fn circuit(name: &str, vector: &Value) -> Circuit {
    let length = || parameter(vector, "length");
    let chunk_length = || parameter(vector, "chunk_length");
    let range = || {
        let max = ["max_measurement", "max_value", "max_weight"].map(|key| vector[key].as_u64());
        let max = max.into_iter().flatten().next();
        Range::up_to(max.unwrap_or_else(|| (1 << vector["bits"].as_u64().unwrap()) - 1).into())
            .unwrap()
    };
    match name.replace("Aes128", "").split(['_', '.']).next().unwrap() {
        "Prio3Count" => Circuit::Count,
        "Prio3Sum" => Circuit::Sum { range: range() },
        "Prio3Histogram" => match serde_json::from_value(vector["buckets"].clone()) {
            Ok(boundaries) => Circuit::Buckets { boundaries },
            Err(_) => Circuit::Histogram { length: length(), chunk_length: chunk_length() },
        },
        "Prio3MultihotCountVec" => Circuit::MultihotCountVec {
            length: length(),
            weight: range(),
            chunk_length: chunk_length(),
        },
        "Prio3L1BoundSum" => {
            Circuit::L1BoundSum { length: length(), range: range(), chunk_length: chunk_length() }
        }
        _ => Circuit::SumVec { length: length(), range: range(), chunk_length: chunk_length() },
    }
}

fn parameter<const MIN: u64, const MAX: u64>(vector: &Value, name: &str) -> Bounded<MIN, MAX> {
    Bounded::new(vector[name].as_u64().unwrap()).unwrap()
}

struct Json<'a>(&'a Value);

impl Measurement for Json<'_> {
    fn boolean(&self) -> Option<bool> {
        self.0.as_bool()
    }

    fn integer(&self) -> Option<u128> {
        self.0.as_u64().map(u128::from)
    }

    fn bytes(&self, _length: usize) -> Option<SecretVec> {
        None
    }

    fn length(&self) -> Option<usize> {
        self.0.as_array().map(Vec::len)
    }

    fn element(&self, index: usize) -> Option<Self> {
        self.0.get(index).map(Self)
    }
}
