//! A response, in either framing (sections 3.1 and 3.2).

use super::varint;
use crate::codec::{Reader, Writer};
use crate::http::Response;
use crate::prelude::*;
use crate::{Result, bail, ensure};

const SUBJECT: &str = "the gateway's answer";
const MAX_FIELDS: usize = 256;
const CONTROL_DATA: [&[u8]; 5] = [b":method", b":scheme", b":authority", b":path", b":status"];

type Fields = Vec<(String, String)>;

#[derive(Clone, Copy)]
enum Framing {
    KnownLength,
    IndeterminateLength,
}

/// Informational responses and trailers are checked and passed over, as `fetch` shows neither.
pub fn decode_response(message: &[u8]) -> Result<Response> {
    Reader::read_all(message, SUBJECT, |reader| {
        let framing = match varint::read(reader)? {
            1 => Framing::KnownLength,
            3 => Framing::IndeterminateLength,
            _ => bail!(Malformed, "{SUBJECT} is not a binary HTTP response"),
        };
        let status = loop {
            match u16::try_from(varint::read(reader)?) {
                Ok(100..200) => framing.read_fields(reader)?,
                Ok(status @ 200..600) => break status,
                _ => bail!(Malformed, "{SUBJECT} has no valid status"),
            };
        };
        let (headers, body) = (framing.read_fields(reader)?, framing.read_content(reader)?);
        let _trailers = framing.read_fields(reader)?;
        let is_padding = reader.rest().iter().all(|&byte| byte == 0);
        ensure!(is_padding, Malformed, "{SUBJECT} has padding that is not zeros");
        Ok(Response { status, headers, body })
    })
}

// A section that is missing at the end of a message is empty (section 3.8).
impl Framing {
    fn read_fields(self, reader: &mut Reader<'_>) -> Result<Fields> {
        let mut fields = Fields::new();
        match self {
            _ if reader.is_empty() => {}
            Self::KnownLength => Reader::read_all(varint::read_bytes(reader)?, SUBJECT, |lines| {
                while !lines.is_empty() {
                    add_field(&mut fields, varint::read_bytes(lines)?, varint::read_bytes(lines)?)?;
                }
                Ok(())
            })?,
            Self::IndeterminateLength => {
                while let name @ [_, ..] = varint::read_bytes(reader)? {
                    add_field(&mut fields, name, varint::read_bytes(reader)?)?;
                }
            }
        }
        Ok(fields)
    }

    fn read_content(self, reader: &mut Reader<'_>) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        match self {
            _ if reader.is_empty() => {}
            Self::KnownLength => content.put(varint::read_bytes(reader)?),
            Self::IndeterminateLength => {
                while let chunk @ [_, ..] = varint::read_bytes(reader)? {
                    content.put(chunk);
                }
            }
        }
        Ok(content)
    }
}

/// Section 3.6. An extension's pseudo-field may come first, and is passed over.
fn add_field(fields: &mut Fields, name: &[u8], value: &[u8]) -> Result<()> {
    let is_pseudo = name.starts_with(b":") && fields.is_empty() && !CONTROL_DATA.contains(&name);
    let is_valid = is_token(&name[usize::from(is_pseudo)..]) && is_field_value(value);
    ensure!(is_valid, Malformed, "{SUBJECT} has a header that HTTP does not allow");
    ensure!(fields.len() < MAX_FIELDS, TooLarge, "{SUBJECT} has more than {MAX_FIELDS} headers");
    if !is_pseudo {
        let text = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
        fields.push((text(name), text(value)));
    }
    Ok(())
}

/// RFC 9110, section 5.6.2.
fn is_token(name: &[u8]) -> bool {
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(byte);
    !name.is_empty() && name.iter().all(is_allowed)
}

/// RFC 9113, section 8.2.1.
fn is_field_value(value: &[u8]) -> bool {
    !matches!(value, [b' ' | b'\t', ..] | [.., b' ' | b'\t'])
        && !value.iter().any(|byte| matches!(byte, 0 | b'\n' | b'\r'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_valid_form_is_read() {
        for (message, headers, body) in [
            (&b"\x01\x40\xc8"[..], &[][..], &b""[..]),
            (b"\x03\x40\xc8", &[], b""),
            (b"\x40\x01\xc0\0\0\0\0\0\0\xc8\x40\0\x80\0\0\x01x", &[], b"x"),
            (b"\x01\x40\x67\x04\x01a\x01b\x40\xc8\0\x01x\0\0\0", &[], b"x"),
            (b"\x01\x40\xc8\x09\x02:x\x01y\x01A\x01\xe9", &[("A", "é")], b""),
            (b"\x03\x40\xc8\x01a\0\0\x01x\x02yz\0\x01t\x01v\0\0", &[("a", "")], b"xyz"),
        ] {
            let response = decode_response(message).unwrap();
            let read: Vec<_> = response.headers.iter().map(|(n, v)| (&n[..], &v[..])).collect();
            assert_eq!((response.status, &read[..], &response.body[..]), (200, headers, body));
        }
    }

    #[test]
    fn every_invalid_form_is_refused() {
        for (message, reason) in [
            (&b""[..], "cut short"),
            (b"\x00\x40\xc8", "not a binary HTTP response"),
            (b"\x01\x40\x63", "no valid status"),
            (b"\x01\x42\x58", "no valid status"),
            (b"\x01\x80\x01\0\xc8", "no valid status"),
            (b"\x01\x40\x64\0", "cut short"),
            (b"\x01\x40\xc8\0\x02x", "cut short"),
            (b"\x01\x40\xc8\0\xff\xff\xff\xff\xff\xff\xff\xff", "cut short"),
            (b"\x03\x40\xc8\0\x01x", "cut short"),
            (b"\x03\x40\xc8\x01a\x01b", "cut short"),
            (b"\x01\x40\xc8\0\0\0\0\x01", "padding"),
            (b"\x01\x40\xc8\x02\0\0", "does not allow"),
            (b"\x03\x40\xc8\x03a b\0\0", "does not allow"),
            (b"\x03\x40\xc8\x01a\x03b\nc\0", "does not allow"),
            (b"\x03\x40\xc8\x01a\x02b \0", "does not allow"),
            (b"\x03\x40\xc8\x07:status\x03200\0", "does not allow"),
            (b"\x03\x40\xc8\x01a\0\x02:x\0\0", "does not allow"),
            (&[&b"\x03\x40\xc8"[..], &b"\x01a\0".repeat(257)].concat(), "more than 256"),
        ] {
            let error = decode_response(message).unwrap_err().to_string();
            assert!(error.contains(reason), "{message:?}: {error}");
        }
    }
}
