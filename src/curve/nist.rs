//! P-256 and P-384, as RustCrypto's generic curve over [our field](super::field).
//!
//! The formulas, encodings, hashing and ECDSA are the crates'. Their traits tie a curve to its type
//! of scalar, so that is made anew here, by the macros that `p384` uses.

#![allow(deprecated, reason = "`primefield`'s macros call what `crypto-bigint` has renamed")]

use elliptic_curve::PrimeField;

/// Tells the crates about the curve `$Curve`, and names its types. `a` is −3.
macro_rules! nist_curve {
    (
        $Curve:ident { bytes: $Bytes:ty, integer: $Uint:ty, limbs: $limbs:literal },
        order: $order:literal { primitive_root: $root:literal },
        b: $b:literal,
        generator: ($x:literal, $y:literal $(,)?),
        hashing: { $Hash:ty, bytes: $Wide:ty, security: $Security:ty, z: $z:literal, root_of_minus_z: $c2:literal $(,)? } $(,)?
    ) => {
        use elliptic_curve::array::{Array, ArraySize};
        use elliptic_curve::bigint::Odd;
        use elliptic_curve::ops::Reduce;
        use elliptic_curve::scalar::{FromUintUnchecked, IsHigh};
        use elliptic_curve::{PrimeField, hazmat};
        use primeorder::osswu::{AffineOsswuMap, OsswuMap, OsswuMapParams, Sgn0};
        use primeorder::mul_backend::MulBackend;
        use primeorder::point_arithmetic;
        use subtle::{Choice, ConstantTimeEq, ConstantTimeGreater, CtOption};

        use crate::curve::field::{BaseField, Element, Prime};
        use crate::curve::{Comb, KeptCombs};

        /// The curve.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $Curve;
        /// A coordinate.
        pub type Coordinate = Element<$Curve, $limbs>;
        /// A point, in the form for computing.
        pub type Point = primeorder::ProjectivePoint<$Curve>;
        /// A point, in the form for encoding.
        pub type AffinePoint = primeorder::AffinePoint<$Curve>;

        primefield::monty_field_params! {
            name: Order,
            modulus: $order,
            uint: $Uint,
            byte_order: primefield::ByteOrder::BigEndian,
            multiplicative_generator: $root,
            doc: "The order of the group."
        }
        primefield::monty_field_element!(name: Scalar, params: Order, uint: $Uint, doc: "A scalar.");
        primefield::monty_field_arithmetic!(name: Scalar, params: Order, uint: $Uint);
        elliptic_curve::scalar_impls!($Curve, Scalar);
        primeorder::wnaf::impl_wnaf_size_for_scalar!(Scalar);

        impl elliptic_curve::Curve for $Curve {
            type FieldBytesSize = $Bytes;
            type Uint = $Uint;
            const ORDER: Odd<$Uint> = Odd::<$Uint>::from_be_hex($order);
        }

        impl elliptic_curve::PrimeCurve for $Curve {}

        impl elliptic_curve::CurveArithmetic for $Curve {
            type AffinePoint = AffinePoint;
            type ProjectivePoint = Point;
            type Scalar = Scalar;
        }

        impl hazmat::FieldArithmetic for $Curve {
            type FieldElement = Coordinate;
        }

        impl primeorder::PrimeCurveParams for $Curve {
            type PointArithmetic = point_arithmetic::EquationAIsMinusThree;
            type Backend = Self;
            const EQUATION_A: Coordinate = Coordinate::from_hex("-3");
            const EQUATION_B: Coordinate = Coordinate::from_hex($b);
            const GENERATOR: (Coordinate, Coordinate) =
                (Coordinate::from_hex($x), Coordinate::from_hex($y));
        }

        /// For the generator, and for public keys, which sign many things each.
        pub static KEPT_COMBS: KeptCombs<Point> = KeptCombs::new();

        impl MulBackend<Self> for $Curve {
            fn mul_by_generator(scalar: &Scalar) -> Point {
                Comb::combine(&[(&KEPT_COMBS.of(Point::GENERATOR), scalar)])
            }

            fn mul_by_generator_and_mul_add_vartime(a: &Scalar, b: &Scalar, key: &Point) -> Point {
                Comb::combine(&[(&KEPT_COMBS.of(Point::GENERATOR), a), (&KEPT_COMBS.of(*key), b)])
            }
        }

        impl ecdsa::EcdsaCurve for $Curve {
            const NORMALIZE_S: bool = false;
        }

        impl ecdsa::DigestAlgorithm for $Curve {
            type Digest = $Hash;
        }

        impl hash2curve::MapToCurve for $Curve {
            type SecurityLevel = $Security;
            type FieldElement = Coordinate;
            type Length = $Wide;

            fn map_to_curve(element: Coordinate) -> Point {
                AffinePoint::osswu(&element).into()
            }
        }

        impl OsswuMap for Coordinate {
            const PARAMS: OsswuMapParams<Self> = OsswuMapParams {
                c1: $Curve::QUARTER,
                c2: Self::from_hex($c2),
                map_a: Self::from_hex("-3"),
                map_b: Self::from_hex($b),
                z: Self::from_hex($z),
            };
        }

        impl Sgn0 for Coordinate {
            fn sgn0(&self) -> Choice {
                self.is_odd()
            }
        }

        impl Reduce<Array<u8, $Wide>> for Coordinate {
            fn reduce(bytes: &Array<u8, $Wide>) -> Self {
                super::reduce(bytes)
            }
        }

        impl<Size: ArraySize> Reduce<Array<u8, Size>> for Scalar {
            fn reduce(bytes: &Array<u8, Size>) -> Self {
                super::reduce(bytes)
            }
        }

        impl Reduce<$Uint> for Scalar {
            fn reduce(integer: &$Uint) -> Self {
                Self(Reduce::reduce(integer))
            }
        }

        impl AsRef<Self> for Scalar {
            fn as_ref(&self) -> &Self {
                self
            }
        }

        impl FromUintUnchecked for Scalar {
            type Uint = $Uint;

            fn from_uint_unchecked(integer: $Uint) -> Self {
                Self::from_uint_unchecked(integer)
            }
        }

        impl IsHigh for Scalar {
            fn is_high(&self) -> Choice {
                self.to_canonical().ct_gt(&(-self).to_canonical())
            }
        }
    };
}

/// Reduces a big-endian number of any whole count of 64-bit words.
fn reduce<F: PrimeField>(bytes: &[u8]) -> F {
    let radix = F::from(1 << 32).square();
    let words = bytes.as_chunks().0.iter().map(|&word| F::from(u64::from_be_bytes(word)));
    words.fold(F::ZERO, |sum, word| sum * radix + word)
}

/// NIST SP 800-186, section 3.2.1.3, and RFC 9380, section 8.2.
pub mod p256 {
    use elliptic_curve::bigint::U256;
    use elliptic_curve::consts::{U16, U32, U48};

    nist_curve! {
        P256 { bytes: U32, integer: U256, limbs: 9 },
        order: "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551" { primitive_root: 7 },
        b: "5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604b",
        generator: (
            "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296",
            "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5",
        ),
        hashing: {
            sha2::Sha256, bytes: U48, security: U16, z: "-a",
            root_of_minus_z: "da538e3be1d89b99c978fc675180aab27b8d1ff84c55d5b62ccd3427e433c47f",
        },
    }

    impl Prime<9> for P256 {
        const LIMB_BITS: u32 = 29;
        const BITS: u32 = 256;
        const POWERS: [(i32, u32); 3] = [(-1, 224), (1, 192), (1, 96)];
    }

    impl BaseField<9> for P256 {
        const MODULUS: &str = "ffffffff00000001000000000000000000000000ffffffffffffffffffffffff";
        const QUARTER: &[u64] = &[!0, 0x3fff_ffff, 1 << 62, 0x3fff_ffff_c000_0000];
        const PRIMITIVE_ROOT: [&str; 2] = ["6", "24"];
    }
}

/// NIST SP 800-186, section 3.2.1.4, and RFC 9380, section 8.3.
pub mod p384 {
    use elliptic_curve::bigint::U384;
    use elliptic_curve::consts::{U24, U48, U72};

    nist_curve! {
        P384 { bytes: U48, integer: U384, limbs: 14 },
        order: "ffffffffffffffffffffffffffffffffffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52973" { primitive_root: 2 },
        b: "b3312fa7e23ee7e4988e056be3f82d19181d9c6efe8141120314088f5013875ac656398d8a2ed19d2a85c8edd3ec2aef",
        generator: (
            "aa87ca22be8b05378eb1c71ef320ad746e1d3b628ba79b9859f741e082542a385502f25dbf55296c3a545e3872760ab7",
            "3617de4a96262c6f5d9e98bf9292dc29f8f41dbd289a147ce9da3113b5f0b8c00a60b1ce1d7e819d7a431d7c90ea0e5f",
        ),
        hashing: {
            sha2::Sha384, bytes: U72, security: U24, z: "-c",
            root_of_minus_z: "2accb4a656b0249c71f0500e83da2fdd7f98e383d68b53871f872fcb9ccb80c53c0de1f8a80f7e1914e2ec69f5a626b3",
        },
    }

    impl Prime<14> for P384 {
        const LIMB_BITS: u32 = 28;
        const BITS: u32 = 384;
        const POWERS: [(i32, u32); 3] = [(-1, 128), (-1, 96), (1, 32)];
    }

    impl BaseField<14> for P384 {
        const MODULUS: &str = "fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffeffffffff0000000000000000ffffffff";
        const QUARTER: &[u64] = &[0x3fff_ffff, 0xbfff_ffff_c000_0000, !0, !0, !0, !0 >> 2];
        const PRIMITIVE_ROOT: [&str; 2] = ["13", "169"];
    }
}
