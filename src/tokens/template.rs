//! An attester's URI template: RFC 6570 up to level 3, where only `issuer` has a value.

use core::fmt::Write;

use crate::prelude::*;
use crate::{Result, bail, error};

/// Fills `issuer` in. A URL without expressions stays as it is.
pub fn expand(template: &str, issuer: &str) -> Result<String> {
    let (mut url, mut rest) = (String::new(), template);
    while let Some((literal, after)) = rest.split_once('{') {
        let (expression, after) = after.split_once('}').ok_or_else(|| {
            error!(InvalidArgument, "the template has a brace that is not closed")
        })?;
        let variables = expression.trim_start_matches(['+', '#', '.', '/', ';', '?', '&']);
        let operator = &expression[..expression.len() - variables.len()];
        if operator.len() > 1 || !variables.split(',').any(|variable| variable == "issuer") {
            bail!(InvalidArgument, "each expression of the template must name issuer");
        }
        url.extend([literal, operator.trim_start_matches('+')]);
        if matches!(operator, ";" | "?" | "&") {
            url.push_str("issuer=");
        }
        push_encoded(&mut url, issuer, if matches!(operator, "+" | "#") { b":[]" } else { b"" });
        rest = after;
    }
    Ok(url + rest)
}

fn push_encoded(url: &mut String, text: &str, also_kept: &[u8]) {
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) || also_kept.contains(&byte) {
            url.push(byte.into());
        } else {
            // Writing to a `String` cannot fail.
            let _ = write!(url, "%{byte:02X}");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_operator_of_level_3_is_expanded() {
        for (template, url) in [
            ("/a", "/a"),
            ("/{issuer}/a", "/i.example%3A8/a"),
            ("/{+issuer}", "/i.example:8"),
            ("/a{/issuer}{.issuer}", "/a/i.example%3A8.i.example%3A8"),
            ("/a{;issuer}", "/a;issuer=i.example%3A8"),
            ("/a{?other,issuer}", "/a?issuer=i.example%3A8"),
            ("/a?v=1{&issuer}", "/a?v=1&issuer=i.example%3A8"),
        ] {
            assert_eq!(expand(template, "i.example:8").unwrap(), url);
        }
        for template in ["{?issuer", "{?isuer}", "{??issuer}", "{}"] {
            assert!(expand(template, "i.example").is_err(), "{template}");
        }
    }
}
