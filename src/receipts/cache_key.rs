//! Which signature checks are worth remembering.
//!
//! Every receipt from one node, and every statement by one author, carries the same certificates,
//! and their checks are much of its cost. What is remembered says only that a key signed some
//! bytes: whether that key is trusted is decided anew in each call.

use super::der::{Der, Tag};
use super::digest::{Digest, sha256};
use crate::signature::{Check, Hash};

/// A digest of the whole check if it is of a certificate, whose signed part is a DER sequence.
/// That of a COSE message never is.
pub fn cache_key(check: &Check<'_>) -> Option<Digest> {
    let Check { key, hash, padding, message, signature } = *check;
    Der::parse(message)?.content(Tag::Sequence)?;
    let salt_len = padding.salt_len().map(usize::to_be_bytes);
    let parts = [
        key.kind.name().as_bytes(),
        key.bytes,
        hash.map_or("", Hash::name).as_bytes(),
        salt_len.as_slice().as_flattened(),
        message,
        signature,
    ];
    // Each part is hashed by itself, so that no byte can move from one to the next.
    Some(sha256(&[parts.map(|part| sha256(&[part])).as_flattened()]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::signature::{Key, KeyKind, Padding};

    const CHECK: Check<'_> = Check {
        key: Key { kind: KeyKind::Rsa, bytes: b"key" },
        hash: Some(Hash::Sha256),
        padding: Padding::Pkcs1,
        message: b"\x30\x02\x05\0",
        signature: b"signature",
    };

    #[test]
    fn checks_that_differ_in_any_part_have_different_keys() {
        let keys = [
            CHECK,
            Check { key: Key { kind: KeyKind::P256, ..CHECK.key }, ..CHECK },
            Check { key: Key { bytes: b"other", ..CHECK.key }, ..CHECK },
            Check { hash: Some(Hash::Sha384), ..CHECK },
            Check { hash: None, ..CHECK },
            Check { padding: Padding::Pss { salt_len: 0 }, ..CHECK },
            Check { padding: Padding::Pss { salt_len: 32 }, ..CHECK },
            Check { message: b"\x30\0", ..CHECK },
            Check { signature: b"other", ..CHECK },
        ]
        .map(|check| cache_key(&check).unwrap());
        assert!(keys.iter().enumerate().all(|(index, key)| !keys[..index].contains(key)));
    }

    #[test]
    fn a_cose_message_is_not_remembered() {
        let message = [&b"\x84\x6aSignature1"[..], &[0; 96]].concat();
        assert_eq!(cache_key(&Check { message: &message, ..CHECK }), None);
    }
}
