//! What `js/receipts/signatures.ts` calls where WebCrypto cannot help.

use wasm_bindgen::prelude::*;

use crate::signature::{Key, KeyKind, ecdsa};

#[cfg(feature = "module-ecdsa")]
#[wasm_bindgen(js_name = verifyDigest)]
pub fn verify_digest(kind: &str, key: &[u8], digest: &[u8], signature: &[u8]) -> bool {
    read(kind, key).is_some_and(|key| ecdsa::verify_digest(key, digest, signature))
}

#[cfg(feature = "module-signatures")]
#[wasm_bindgen(js_name = verifySignature)]
pub fn verify(
    kind: &str,
    key: &[u8],
    hash: &str,
    salt_len: Option<usize>,
    message: &[u8],
    signature: &[u8],
) -> bool {
    use crate::signature::{Check, Hash, Padding, Portable};
    let hash = Hash::from_name(hash);
    let padding = salt_len.map_or(Padding::Pkcs1, |salt_len| Padding::Pss { salt_len });
    read(kind, key)
        .is_some_and(|key| Portable::verify(Check { key, hash, padding, message, signature }))
}

#[cfg(feature = "module-signatures")]
#[wasm_bindgen]
pub fn uncompress(kind: &str, point: &[u8]) -> Option<alloc::vec::Vec<u8>> {
    ecdsa::uncompress(read(kind, point)?)
}

fn read<'a>(kind: &str, bytes: &'a [u8]) -> Option<Key<'a>> {
    Some(Key { kind: KeyKind::from_name(kind)?, bytes })
}
