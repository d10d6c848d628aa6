//! The syntax of `WWW-Authenticate` (RFC 9110, section 11), and what servers make of it.
//!
//! Beyond the grammar, this takes unquoted values that end in `=`, and lines that a browser joined
//! with a newline. It never fails: what cannot be read hides only itself.

use crate::prelude::*;

/// One challenge of any scheme.
#[derive(Debug, PartialEq, Eq)]
pub struct AuthChallenge<'a> {
    scheme: &'a str,
    parameters: Vec<Parameter<'a>>,
}

#[derive(Debug, PartialEq, Eq)]
struct Parameter<'a> {
    name: &'a str,
    value: String,
    is_quoted: bool,
}

impl AuthChallenge<'_> {
    /// Whether the scheme is `name`, in any case.
    pub fn is_scheme(&self, name: &str) -> bool {
        self.scheme.eq_ignore_ascii_case(name)
    }

    /// The first parameter called `name`, in any case.
    pub fn parameter(&self, name: &str) -> Option<&str> {
        Some(&self.find(name)?.value)
    }

    /// Whether that parameter was written in quotes.
    pub fn quotes(&self, name: &str) -> bool {
        self.find(name).is_some_and(|parameter| parameter.is_quoted)
    }

    fn find(&self, name: &str) -> Option<&Parameter<'_>> {
        self.parameters.iter().find(|parameter| parameter.name.eq_ignore_ascii_case(name))
    }
}

/// Splits a header into its challenges.
///
/// A word before `=` is a parameter, and any other word starts a challenge. Another scheme's token68
/// thus passes for one or the other, and does no harm as either.
pub fn parse(header: &str) -> Vec<AuthChallenge<'_>> {
    let mut challenges: Vec<AuthChallenge<'_>> = Vec::new();
    let mut rest = header.trim_start_matches(is_separator);
    while !rest.is_empty() {
        let word = take_until(&mut rest, |c| c == '=' || is_separator(c));
        if let Some(after) = rest.trim_start_matches(is_blank).strip_prefix('=') {
            rest = after.trim_start_matches(is_blank);
            let is_quoted = rest.starts_with('"');
            if let (Some(value), Some(challenge)) = (take_value(&mut rest), challenges.last_mut()) {
                challenge.parameters.push(Parameter { name: word, value, is_quoted });
            }
        } else {
            challenges.push(AuthChallenge { scheme: word, parameters: Vec::new() });
        }
        rest = rest.trim_start_matches(is_separator);
    }
    challenges
}

/// `None` for a quoted string that does not close on its line.
fn take_value(rest: &mut &str) -> Option<String> {
    let Some(quoted) = rest.strip_prefix('"') else {
        return Some(take_until(rest, is_separator).into());
    };
    let mut chars = quoted.chars();
    let mut value = String::new();
    let closed = loop {
        match chars.next() {
            Some('"') => break true,
            Some('\n') | None => break false,
            Some('\\') => value.extend(chars.next()),
            Some(c) => value.push(c),
        }
    };
    *rest = chars.as_str();
    closed.then_some(value)
}

fn take_until<'a>(rest: &mut &'a str, is_end: fn(char) -> bool) -> &'a str {
    let (taken, left) = rest.split_at(rest.find(is_end).unwrap_or(rest.len()));
    *rest = left;
    taken
}

fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

fn is_separator(c: char) -> bool {
    c == ',' || c.is_ascii_whitespace()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(header: &str) -> Vec<String> {
        let ours = parse(header).into_iter().filter(|c| c.is_scheme("PrivateToken"));
        ours.map(|c| c.parameter("challenge").unwrap_or("none").into()).collect()
    }

    #[test]
    fn our_parameter_is_found_in_every_spelling() {
        for header in [
            r#"PrivateToken challenge="YQ==""#,
            "PrivateToken challenge=YQ==, token-key=Yg==",
            r#"privatetoken CHALLENGE = "Y\Q==""#,
            r#"Basic realm="a, PrivateToken challenge=\"no\"", PrivateToken challenge="YQ==""#,
            "Negotiate YWJj, Bearer YQ==,PrivateToken realm=é,,challenge=YQ==",
            "Bearer YWI=\nPrivateToken challenge=YQ==\nBasic challenge=no",
            "Basic realm=\"open\nPrivateToken challenge=YQ==",
        ] {
            assert_eq!(values(header), ["YQ=="], "{header}");
        }
    }

    #[test]
    fn challenges_keep_their_order_and_their_own_parameters() {
        let header = r#"PrivateToken challenge=a, PrivateToken, PrivateToken challenge="b"#;
        assert_eq!(values(header), ["a", "none", "none"]);
    }

    #[test]
    fn noise_yields_nothing() {
        for header in ["", " , ", "=", "===\"", "a=\"\\", "challenge=a"] {
            assert!(values(header).is_empty(), "{header}");
        }
    }
}
