//! Bytes as text, and text from bytes.

use alloc::borrow::Cow;

use base64ct::{Base64UrlUnpadded, Encoding};
use zeroize::Zeroizing;

use crate::prelude::*;

/// Base64url without padding, as DAP writes it.
pub fn to_base64url(bytes: &[u8]) -> String {
    Base64UrlUnpadded::encode_string(bytes)
}

/// Base64url with padding, as Privacy Pass writes it. The time depends on the length alone.
pub fn to_padded_base64url(bytes: &[u8]) -> String {
    let digits = Zeroizing::new(to_base64url(bytes));
    [&digits, &"=="[..digits.len().wrapping_neg() % 4]].concat()
}

/// Standard base64, with padding.
pub fn to_base64(bytes: &[u8]) -> String {
    in_other_alphabet(&to_padded_base64url(bytes))
}

/// A structured field's byte sequence (RFC 9651, section 3.3.5).
pub fn to_byte_sequence(bytes: &[u8]) -> String {
    format!(":{}:", to_base64(bytes))
}

/// Reads base64url, padded or not.
pub fn from_base64url(text: &str) -> Option<Vec<u8>> {
    Base64UrlUnpadded::decode_vec(without_padding(text)).ok()
}

/// Reads standard base64, padded or not, and passes over white space.
pub fn from_base64(text: &str) -> Option<Vec<u8>> {
    from_base64url(&in_other_alphabet(&without_spaces(text)))
}

/// As [`from_base64`], in either alphabet.
pub fn from_any_base64(text: &str) -> Option<Vec<u8>> {
    from_base64(text).or_else(|| from_base64url(&without_spaces(text)))
}

// The next few read protocols' ASCII by the byte. Each kind of `str` pattern is code to download.

/// As `split_once`.
pub fn split<'a>(text: &'a str, needle: &str) -> Option<(&'a str, &'a str)> {
    let at = (0..text.len()).find(|&at| text.as_bytes()[at..].starts_with(needle.as_bytes()))?;
    Some((text.get(..at)?, text.get(at + needle.len()..)?))
}

/// What comes before the first of these ASCII characters, and the rest.
pub fn until<'a>(text: &'a str, ends: &[u8]) -> (&'a str, &'a str) {
    let at = text.bytes().position(|byte| is_one_of(byte, ends));
    text.split_at(at.unwrap_or(text.len()))
}

/// What stands between any of these ASCII characters, unless that is nothing.
pub fn fields<'a>(mut text: &'a str, separators: &[u8]) -> Vec<&'a str> {
    let mut fields = Vec::new();
    while !text.is_empty() {
        let (field, rest) = until(text, separators);
        if !field.is_empty() {
            fields.push(field);
        }
        text = rest.get(1..).unwrap_or_default();
    }
    fields
}

/// `text` without the run of an ASCII character at its end.
pub fn trim_end(text: &str, ending: u8) -> &str {
    let last = text.bytes().rposition(|byte| byte != ending);
    text.split_at(last.map_or(0, |last| last + 1)).0
}

/// Whether `byte` is in a short list.
pub fn is_one_of(byte: u8, list: &[u8]) -> bool {
    list.iter().any(|listed| byte.eq(listed))
}

/// Names for a message, with commas between them.
pub fn list(names: &mut dyn Iterator<Item = &str>) -> String {
    let mut list = String::new();
    for name in names {
        list += if list.is_empty() { "" } else { ", " };
        list += name;
    }
    list
}

/// `text` without any white space.
pub fn without_spaces(text: &str) -> String {
    let mut rest = String::new();
    for c in text.chars() {
        if !c.is_whitespace() {
            rest.push(c);
        }
    }
    rest
}

/// Lower-case hex. Not constant time.
pub fn to_hex(bytes: &[u8]) -> String {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
    nibbles.map(|nibble| char::from(b"0123456789abcdef"[usize::from(nibble)])).collect()
}

/// Reads hex in either case. Not constant time.
pub fn from_hex(text: &str) -> Option<Vec<u8>> {
    let (pairs, []) = text.as_bytes().as_chunks::<2>() else { return None };
    pairs.iter().copied().map(from_hex_pair).collect()
}

/// Reads one byte in hex.
pub fn from_hex_pair([high, low]: [u8; 2]) -> Option<u8> {
    let digit = |byte: u8| u8::try_from(char::from(byte).to_digit(16)?).ok();
    Some(digit(high)? << 4 | digit(low)?)
}

/// A file's text: UTF-16 where a byte-order mark or the first character says so, else UTF-8. `None` if it is neither.
pub fn from_file(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let utf16 = |units: &[u8], read: fn([u8; 2]) -> u16| {
        let (units, []) = units.as_chunks::<2>() else { return None };
        let chars = char::decode_utf16(units.iter().copied().map(read));
        chars.collect::<Result<String, _>>().ok().map(Cow::Owned)
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..0x80, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..0x80, ..] => utf16(bytes, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => str::from_utf8(rest).ok().map(Cow::Borrowed),
    }
}

fn in_other_alphabet(digits: &str) -> String {
    let mut other = String::with_capacity(digits.len());
    for digit in digits.chars() {
        other.push(match digit {
            '-' => '+',
            '+' => '-',
            '_' => '/',
            '/' => '_',
            common => common,
        });
    }
    other
}

/// Leaves any `=` beyond those that fill the last group, which then fails as no digit.
fn without_padding(text: &str) -> &str {
    let digits = trim_end(text, b'=');
    if text.len() <= digits.len().next_multiple_of(4) { digits } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hex_is_whole_pairs_of_digits() {
        assert_eq!(to_hex(&from_hex("00aBfF").unwrap()), "00abff");
        for text in ["0", "0g", "+1", "é"] {
            assert_eq!(from_hex(text), None, "{text}");
        }
    }

    #[test]
    fn cutting_by_bytes_agrees_with_patterns() {
        for text in ["", ",", "é", "a,é;;b,,", ";é,", ",,a"] {
            let expected: Vec<_> = text.split([',', ';']).filter(|f| !f.is_empty()).collect();
            assert_eq!(fields(text, b",;"), expected);
            assert_eq!(until(text, b",;").0, text.split([',', ';']).next().unwrap());
            assert_eq!(trim_end(text, b','), text.trim_end_matches(','));
            assert_eq!(split(text, "é;"), text.split_once("é;"));
        }
    }

    #[test]
    fn byte_order_marks_choose_the_encoding() {
        for file in [
            &b"ab"[..],
            b"\xef\xbb\xbfab",
            b"\xff\xfea\0b\0",
            b"\xfe\xff\0a\0b",
            b"a\0b\0",
            b"\0a\0b",
        ] {
            assert_eq!(from_file(file).unwrap(), "ab");
        }
        assert_eq!(from_file(b"\xff\xfea\0b"), None);
        assert_eq!(from_file(b"\x81\xa5"), None);
    }
}
