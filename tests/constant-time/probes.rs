//! The operations that `cargo xtask constant-time` runs on secrets.
//!
//! Each export takes one secret bit, from which it makes operands that are secret throughout.
//! Those named `leak_…` must fail the check, which shows that it can.

use std::hint::black_box;

use elliptic_curve::{Group, PrimeField};
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq};
use veilkit::bounded::Positive32;
use veilkit::curve::{Comb, CurvePoint, p256, p384};
use veilkit::tokens::blind_rsa::PublicKey;
use veilkit::vdaf::field::{Field, Field64, Field128, Field255, NttField};
use veilkit::vdaf::{Circuit, Draft, Encoded, Instance, Prio3, Range};

/// TLSF, as in the package. The standard allocator builds a header on a bit of whatever lay
/// in its place, which would pass for a branch on a secret.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();

macro_rules! probes {
    ($($name:ident = $probe:expr;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(bit: u8) {
            $probe(Choice::from(bit));
        }
    )*};
}

probes! {
    field64 = prio3_field::<Field64>;
    field128 = prio3_field::<Field128>;
    field255 = vdaf_field::<Field255>;
    field64_proofs = proofs::<Field64>;
    field128_proofs = proofs::<Field128>;
    p256_coordinates = curve_field::<p256::Coordinate>;
    p384_coordinates = curve_field::<p384::Coordinate>;
    p256_scalars = scalars::<p256::Scalar>;
    p384_scalars = scalars::<p384::Scalar>;
    p256_points = points::<p256::Point>;
    p384_points = points::<p384::Point>;
    rsa_residues = residues;

    leak_by_branch = |bit| if secret(0_u8, bit) == 1 { keep(Field64::ONE) };
    leak_by_select = |bit| keep(secret(0_u32, bit).min(black_box(7)));
    leak_by_address = |bit| keep(black_box([0_u8; 256])[usize::from(secret(0_u8, bit))]);
    leak_by_division = |bit| keep(secret(0_u32, bit) % (black_box(7) | 1));
}

/// A value of which the compiler knows nothing, and whose every byte depends on `bit`.
fn secret<T: ConditionallySelectable>(any: T, bit: Choice) -> T {
    black_box(T::conditional_select(&black_box(any), &black_box(any), bit))
}

/// Has the compiler compute a result that nothing reads.
fn keep<T>(result: T) {
    black_box(result);
}

fn vdaf_field<F: Field>(bit: Choice) {
    let (a, b) = (secret(F::ONE, bit), secret(F::ONE, bit));
    keep([a + b, a - b, a * b, a.times_bit(bit), F::conditional_select(&a, &b, bit)]);
    let mut encoded = Vec::new();
    a.encode(&mut encoded);
    keep(encoded);
}

fn prio3_field<F: NttField>(bit: Choice) {
    vdaf_field::<F>(bit);
    let mut bytes = vec![0; F::ENCODED_SIZE];
    secret(F::ONE, bit).write(&mut bytes);
    keep(F::read(black_box(&bytes)));
}

/// Each gadget in each draft's form. The first histogram is proved by pairs, the second by transforms.
fn proofs<F: NttField + 'static>(bit: Choice) {
    let positive = |value| Positive32::new(value).expect("it is positive");
    let histogram = |length, chunk_length| Circuit::Histogram {
        length: positive(length),
        chunk_length: positive(chunk_length),
    };
    let sum = Circuit::Sum { range: Range::of_bits(4).expect("it is small") };
    let circuits = [(Circuit::Count, 1), (sum, 4), (histogram(11, 4), 11), (histogram(31, 1), 31)];
    let bytes = |length| (0..length).map(|_| secret(0_u8, bit)).collect::<Vec<_>>();
    let randomness = black_box(bytes(32 * F::ENCODED_SIZE));
    for draft in [&Draft::VDAF_08, &Draft::VDAF_18] {
        for (circuit, length) in circuits.clone() {
            let prio3 =
                Prio3::over::<F>(Instance::standard(draft, 0, circuit)).expect("it is small");
            let (bits, mut proof) =
                (Encoded::from_bits(black_box(bytes(length)).into()), Vec::new());
            prio3.prove(&bits, &randomness, &randomness, &mut proof);
            keep(proof);
        }
    }
}

/// Without inversion, in which `crypto-bigint` compiles to `select`s.
fn scalars<F: PrimeField>(bit: Choice) {
    let (a, b) = (secret(F::ONE, bit), secret(F::ONE, bit));
    keep([a + b, a - b, a * b, -a, a.square(), a.double(), F::from(secret(0, bit))]);
    keep([a.ct_eq(&b), a.is_zero(), a.is_odd()]);
    keep(F::from_repr(black_box(a.to_repr())));
}

fn curve_field<F: PrimeField>(bit: Choice) {
    scalars::<F>(bit);
    let a = secret(F::ONE, bit);
    keep([a.invert(), a.sqrt()]);
}

fn points<P: CurvePoint<Scalar: PrimeField>>(bit: Choice) {
    let (a, b) = (secret(P::generator(), bit), secret(P::generator(), bit));
    keep([a + b, a - b, Group::double(&a)]);
    keep(Comb::combine(&[(&Comb::new(a), &secret(P::Scalar::default(), bit))]));
}

/// All that is done to a blind, a message and a signature. The key is public.
fn residues(bit: Choice) {
    let key = PublicKey::new(black_box(&[0xad; 256]), &[3]).expect("it is odd, of 2048 bits");
    let (n, bytes) = (key.modulus(), black_box([secret(0_u8, bit); 256]));
    keep(n.exceeds(&bytes));
    let a = n.decode_unchecked(&bytes);
    let power = n.power(&a, black_box(&[1, 0, 1]));
    keep(n.encode(&n.multiply(&a, &power)).ct_eq(&bytes));
}
