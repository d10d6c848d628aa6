//! `<V>` of the draft's "Presentation Language": bytes behind their length, which is a
//! variable-length integer of QUIC (RFC 9000, section 16) in its shortest form.

use crate::codec::Reader;
use crate::prelude::*;
use crate::{Result, ensure, error};

pub(super) fn encode(bytes: &[u8]) -> Result<Vec<u8>> {
    let length = bytes.len() as u64;
    let width = width_of(length).ok_or_else(|| error!(TooLarge, "the batch is over 1 GiB"))?;
    let prefix = length | u64::from(width.ilog2()) << (8 * width - 2);
    Ok([&prefix.to_be_bytes()[8 - width..], bytes].concat())
}

pub(super) fn read<'a>(reader: &mut Reader<'a>) -> Result<&'a [u8]> {
    let first = reader.u8()?;
    let width = 1 << (first >> 6);
    let length = u64::from(first & 0x3f) << (8 * (width - 1)) | reader.unsigned(width - 1)?;
    ensure!(
        width_of(length) == Some(width),
        Malformed,
        "{} has a length that is not in its shortest form",
        reader.subject()
    );
    reader.bytes(length.try_into().unwrap_or(usize::MAX))
}

fn width_of(length: u64) -> Option<usize> {
    [1, 2, 4].into_iter().find(|width| length >> (8 * width - 2) == 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_length_takes_the_fewest_bytes() {
        for (length, prefix) in [
            (0, &[0][..]),
            (63, &[0x3f]),
            (64, &[0x40, 0x40]),
            (16_383, &[0x7f, 0xff]),
            (16_384, &[0x80, 0, 0x40, 0]),
        ] {
            let (content, encoded) = (vec![7; length], encode(&vec![7; length]).unwrap());
            assert_eq!(encoded, [prefix, &content].concat());
            assert_eq!(Reader::read_all(&encoded, "it", read).unwrap(), content);
        }
    }

    #[test]
    fn a_longer_form_is_refused() {
        for bytes in
            [&[0x40, 1, 7][..], &[0x80, 0, 0, 1, 7], &[0xc0, 0, 0, 0, 0, 0, 0, 1, 7], &[0xff; 9]]
        {
            assert!(Reader::read_all(bytes, "it", read).is_err(), "{bytes:?}");
        }
    }
}
