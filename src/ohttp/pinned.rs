//! A gateway's keys as people save and paste them.

use crate::prelude::*;
use crate::text;

/// The bytes that hex or base64 stands for. A key's base64 is never all hex digits.
pub fn keys_from_text(text: &str) -> Option<Vec<u8>> {
    let digits = text::without_spaces(text.trim_start_matches('\u{feff}'));
    text::from_hex(&digits).or_else(|| text::from_any_base64(&digits))
}

/// The keys in a file, which is binary or such text. Binary keys have bytes that no digit has.
pub fn keys_from_file(file: &[u8]) -> Vec<u8> {
    text::from_file(file).and_then(|text| keys_from_text(&text)).unwrap_or_else(|| file.into())
}
