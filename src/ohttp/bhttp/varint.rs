//! QUIC's variable-length integers (RFC 9000, section 16), and byte strings behind one.

use crate::Result;
use crate::codec::{Reader, Writer};
use crate::prelude::*;

/// Any form will do, not only the shortest (RFC 9292, section 3).
pub fn read(reader: &mut Reader<'_>) -> Result<u64> {
    let first = reader.u8()?;
    let further = (1 << (first >> 6)) - 1;
    Ok(u64::from(first & 0x3f) << (8 * further) | reader.unsigned(further)?)
}

pub fn read_bytes<'a>(reader: &mut Reader<'a>) -> Result<&'a [u8]> {
    let length = read(reader)?;
    reader.bytes(length.try_into().unwrap_or(usize::MAX))
}

pub fn put_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    let length = bytes.len() as u64;
    let width =
        [1_usize, 2, 4].into_iter().find(|width| length >> (8 * width - 2) == 0).unwrap_or(8);
    let prefix = length | u64::from(width.ilog2()) << (8 * width - 2);
    out.put(&prefix.to_be_bytes()[8 - width..]);
    out.put(bytes);
}
