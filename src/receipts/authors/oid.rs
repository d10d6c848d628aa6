//! Object identifiers of any size. RustCrypto's type refuses `2.999`, which real statements use.

use core::fmt::Write;

use crate::prelude::*;
use crate::receipts::der::{Der, Tag};

/// The dotted form (X.690, section 8.19).
pub(super) fn dotted(oid: Der<'_>) -> Option<String> {
    let content = oid.content(Tag::ObjectIdentifier)?;
    let mut text = String::new();
    for digits in content.split_inclusive(|byte| *byte < 0x80) {
        if matches!(digits, [0x80, ..] | [.., 0x80..=0xff]) {
            return None;
        }
        let append = |arc: u128, byte: &u8| Some(arc.checked_mul(0x80)? | u128::from(byte & 0x7f));
        let arc = digits.iter().try_fold(0, append)?;
        if text.is_empty() {
            let first = (arc / 40).min(2);
            write!(text, "{first}.{}", arc - 40 * first).ok()?;
        } else {
            write!(text, ".{arc}").ok()?;
        }
    }
    Some(text).filter(|text| !text.is_empty())
}

pub(super) fn is_dotted(text: &str) -> bool {
    text.split('.').all(|arc| !arc.is_empty() && arc.bytes().all(|byte| byte.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_large_arcs_and_no_second_encoding() {
        for (content, expected) in [
            ("2b06010505070303", Some("1.3.6.1.5.5.7.3.3")),
            ("8837", Some("2.999")),
            ("698280808080808080808000", Some("2.25.2361183241434822606848")),
            ("2b8001", None),
            ("2b86", None),
            ("", None),
        ] {
            let der = hex::decode(format!("06{:02x}{content}", content.len() / 2)).unwrap();
            assert_eq!(dotted(Der::parse(&der).unwrap()).as_deref(), expected, "{content}");
        }
    }
}
