//! Ed25519's points of small order, under which anyone can sign. WebCrypto may accept them.

/// The y of the four points of order 8, in little-endian.
const ORDER_8: [[u8; 32]; 2] = [
    *b"\x26\xe8\x95\x8f\xc2\xb2\x27\xb0\x45\xc3\xf4\x89\xf2\xef\x98\xf0\
       \xd5\xdf\xac\x05\xd3\xc6\x33\x39\xb1\x38\x02\x88\x6d\x53\xfc\x05",
    *b"\xc7\x17\x6a\x70\x3d\x4d\xd8\x4f\xba\x3c\x0b\x76\x0d\x10\x67\x0f\
       \x2a\x20\x53\xfa\x2c\x39\xcc\xc6\x4e\xc7\xfd\x77\x92\xac\x03\x7a",
];
/// The lowest byte of p − 1.
const MINUS_ONE: u8 = 0xec;

/// Whether the point is of small order, or its y is not reduced, which could disguise one.
pub(super) fn is_weak(mut point: [u8; 32]) -> bool {
    // Without the sign of x.
    point[31] &= 0x7f;
    let [lowest, middle @ .., highest] = point;
    lowest <= 1 && middle == [0; 30] && highest == 0
        || lowest >= MINUS_ONE && middle == [0xff; 30] && highest == 0x7f
        || ORDER_8.contains(&point)
}
