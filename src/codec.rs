//! The TLS presentation language (RFC 8446, section 3), in which DAP and Privacy Pass are written.
//!
//! `opaque::<N>` is a byte string behind a big-endian length of `N` bytes.

use crate::prelude::*;
use crate::{Result, ensure, error};

/// Reads a message from the front.
pub struct Reader<'a> {
    rest: &'a [u8],
    subject: &'static str,
}

impl<'a> Reader<'a> {
    /// Reads all of `bytes` with `read`. `subject` names the message in errors.
    pub fn read_all<T>(
        bytes: &'a [u8],
        subject: &'static str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut reader = Self { rest: bytes, subject };
        let value = read(&mut reader)?;
        ensure!(reader.is_empty(), Malformed, "{subject} has bytes after its end");
        Ok(value)
    }

    /// What is being read, for errors.
    pub fn subject(&self) -> &'static str {
        self.subject
    }

    /// Whether all has been read.
    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// Reads `length` bytes.
    pub fn bytes(&mut self, length: usize) -> Result<&'a [u8]> {
        let subject = self.subject;
        self.rest.split_off(..length).ok_or_else(|| error!(Malformed, "{subject} is cut short"))
    }

    /// Reads `N` bytes.
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(self.bytes(N)?);
        Ok(array)
    }

    /// Reads a `uint8`.
    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_be_bytes)
    }

    /// Reads a `uint16`.
    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_be_bytes)
    }

    /// Reads a `uint32`.
    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_be_bytes)
    }

    /// Reads a `uint64`.
    pub fn u64(&mut self) -> Result<u64> {
        self.array().map(u64::from_be_bytes)
    }

    /// Reads an unsigned integer of up to eight bytes.
    pub fn unsigned(&mut self, width: usize) -> Result<u64> {
        Ok(self.bytes(width)?.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
    }

    /// Reads a byte string behind its length.
    pub fn opaque<const N: usize>(&mut self) -> Result<&'a [u8]> {
        let length = self.unsigned(N)?;
        self.bytes(length.try_into().unwrap_or(usize::MAX))
    }

    /// Reads all of a byte string behind its length with `read`.
    pub fn nested<const N: usize, T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        Self::read_all(self.opaque::<N>()?, self.subject, read)
    }

    /// Reads items up to the end.
    pub fn items<T>(&mut self, read: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.is_empty() {
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// Reads all that is left.
    pub fn rest(&mut self) -> &'a [u8] {
        core::mem::take(&mut self.rest)
    }
}

/// Appends to a message.
pub trait Writer {
    /// Appends bytes as they are.
    fn put(&mut self, bytes: impl AsRef<[u8]>);

    /// Appends a byte string behind its length. `field` names it if it is too long.
    fn put_opaque<const N: usize>(&mut self, field: &str, bytes: &[u8]) -> Result<()>;
}

impl Writer for Vec<u8> {
    fn put(&mut self, bytes: impl AsRef<[u8]>) {
        self.extend_from_slice(bytes.as_ref());
    }

    fn put_opaque<const N: usize>(&mut self, field: &str, bytes: &[u8]) -> Result<()> {
        let (length, max) = (bytes.len() as u64, u64::MAX >> (64 - 8 * N));
        ensure!(length <= max, TooLarge, "{field} takes {length} bytes, but at most {max} fit");
        self.put(&length.to_be_bytes()[8 - N..]);
        self.put(bytes);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn a_message_is_read_to_its_end_and_no_further() {
        let read = |bytes| Reader::read_all(bytes, "the test", Reader::opaque::<2>);
        assert_eq!(read(b"\x00\x02ab").unwrap(), b"ab");
        assert_eq!(read(b"\x01\x02ab").unwrap_err().to_string(), "the test is cut short");
        assert_eq!(
            read(b"\x00\x01ab").unwrap_err().to_string(),
            "the test has bytes after its end"
        );
    }

    #[test]
    fn a_length_never_wraps() {
        let mut out = Vec::new();
        out.put_opaque::<1>("x", &[7; 255]).unwrap();
        assert_eq!(out[..2], [255, 7]);
        assert_eq!(out.put_opaque::<1>("x", &[7; 256]).unwrap_err().kind(), ErrorKind::TooLarge);
    }
}
