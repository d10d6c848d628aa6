//! Our curves beside `p256` and `p384`, on whatever the bytes say. `fuzz/` runs this too.

use std::fmt::Debug;

use elliptic_curve::group::GroupEncoding;
use elliptic_curve::hazmat::FieldArithmetic;
use elliptic_curve::{CurveArithmetic, Group, PrimeField};
use veilkit::curve::p256::P256;
use veilkit::curve::p384::P384;

/// The first bytes are two numbers. Each further byte is an operation on the last two results, so
/// operands come in every form that operations leave them in.
pub fn fields(data: &[u8]) {
    same_curve::<P256, p256::NistP256>(data);
    same_curve::<P384, p384::NistP384>(data);
}

fn same_curve<Ours, Theirs>(data: &[u8])
where
    Ours: FieldArithmetic + CurveArithmetic<ProjectivePoint: GroupEncoding>,
    Theirs: FieldArithmetic + CurveArithmetic<ProjectivePoint: GroupEncoding>,
{
    same(data, field_trace::<Ours::FieldElement>, field_trace::<Theirs::FieldElement>);
    same(data, field_trace::<Ours::Scalar>, field_trace::<Theirs::Scalar>);
    same(data, point_trace::<Ours::ProjectivePoint>, point_trace::<Theirs::ProjectivePoint>);
}

fn same<T: Debug + Eq>(data: &[u8], ours: fn(&[u8]) -> T, theirs: fn(&[u8]) -> T) {
    assert_eq!(ours(data), theirs(data));
}

/// Each result, with whether it is odd, zero, and equal to the one before.
fn field_trace<F: PrimeField>(data: &[u8]) -> Vec<(Vec<u8>, [bool; 3])> {
    let mut bytes = data.iter().copied();
    let mut number = || F::from_repr(fill(&mut bytes)).unwrap_or(-F::ONE);
    let (mut a, mut b) = (number(), number());
    let step = |operation: u8| {
        let result = match operation % 32 {
            0 => a.invert().unwrap_or(b),
            // Either root will do.
            1 => a.sqrt().map(|root| root.square()).unwrap_or(b),
            2 => a.pow_vartime([u64::from(operation) * 0x0100_0301]),
            3 => F::from(u64::MAX >> (operation / 4)),
            4 => F::conditional_select(&a, &b, (operation >> 7).into()),
            5..8 => -a,
            8..12 => a.double(),
            12..16 => a.square(),
            16..22 => a + b,
            22..28 => a - b,
            _ => a * b,
        };
        (a, b) = (result, a);
        (a.to_repr().as_ref().to_vec(), [a.is_odd(), a.is_zero(), a.ct_eq(&b)].map(bool::from))
    };
    bytes.take(200).map(step).collect()
}

/// The point that the bytes encode, if any, and some of its multiples.
fn point_trace<P: Group + GroupEncoding>(data: &[u8]) -> Option<[Vec<u8>; 4]> {
    let parity = data.len().to_le_bytes()[0] % 2;
    let point =
        P::from_bytes(&fill(&mut [2 + parity].iter().chain(data).copied())).into_option()?;
    let sum = point.double() + P::generator();
    let points = [point, sum, sum - point, -point + point];
    Some(points.map(|point| point.to_bytes().as_ref().to_vec()))
}

fn fill<T: Default + AsMut<[u8]>>(bytes: &mut impl Iterator<Item = u8>) -> T {
    let mut filled = T::default();
    filled.as_mut().iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
    filled
}
