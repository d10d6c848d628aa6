//! The envelope of all that veilkit stores: `"vk"`, a format version, the content, and the first
//! eight bytes of the SHA-256 of all those.
//!
//! Every later format must keep the first three bytes, so that this one knows to leave it alone.

use crate::hash::sha256;
use crate::prelude::*;

const MAGIC: &[u8] = b"vk";
const VERSION: u8 = 1;
const CHECKSUM_SIZE: usize = 8;

/// What was found in the store.
#[derive(Debug, PartialEq, Eq)]
pub enum Record<'a> {
    /// Content in the format that we write.
    Current(&'a [u8]),
    /// The work of a later release, which must be neither read nor changed.
    Later,
    /// Not what was written.
    Damaged,
}

impl<'a> Record<'a> {
    /// Wraps content, which is given in parts.
    pub fn seal(content: &[&[u8]]) -> Vec<u8> {
        // One allocation, so that secret content leaves no copy behind.
        let size: usize = content.iter().map(|part| part.len()).sum();
        let mut record = Vec::with_capacity(MAGIC.len() + 1 + size + CHECKSUM_SIZE);
        record.extend_from_slice(MAGIC);
        record.push(VERSION);
        for part in content {
            record.extend_from_slice(part);
        }
        let digest = sha256(&[&record]);
        record.extend_from_slice(&digest[..CHECKSUM_SIZE]);
        record
    }

    /// Unwraps stored bytes.
    pub fn open(bytes: &'a [u8]) -> Self {
        let content = match bytes.strip_prefix(MAGIC) {
            Some([VERSION, rest @ ..]) => rest.split_last_chunk::<CHECKSUM_SIZE>(),
            Some([version, ..]) if *version > VERSION => return Self::Later,
            _ => None,
        };
        match content {
            Some((content, checksum))
                if sha256(&[&bytes[..bytes.len() - CHECKSUM_SIZE]]).starts_with(checksum) =>
            {
                Self::Current(content)
            }
            _ => Self::Damaged,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_changed_record_is_read() {
        let record = Record::seal(&[b"con", b"tent"]);
        assert_eq!(Record::open(&record), Record::Current(b"content"));
        for index in 0..record.len() {
            let mut changed = record.clone();
            changed[index] ^= 2;
            let expected = if index == MAGIC.len() { Record::Later } else { Record::Damaged };
            assert_eq!(Record::open(&changed), expected);
            assert_eq!(Record::open(&record[..index]), Record::Damaged);
        }
    }
}
