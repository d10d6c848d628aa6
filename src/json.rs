//! JSON from strangers (RFC 8259).
//!
//! Our own, because the crates' readers are mostly code and tables for fractions, which no
//! document of ours has. It is fuzzed against `serde_json`.

use crate::prelude::*;
use crate::{Error, Result, ensure, error, text};

/// Also bounds the recursion.
const MAX_DEPTH: u8 = 32;
const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// A parsed JSON document.
pub struct Document(Value);

/// A place in a [`Document`], which may hold nothing.
#[derive(Clone, Copy)]
pub struct Json<'a>(Option<&'a Value>);

enum Value {
    Null,
    Unsigned(u64),
    /// A boolean, or any other number.
    Other,
    String(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Document {
    /// Reads a file in UTF-8 or UTF-16.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let text = text::from_file(bytes).ok_or_else(invalid)?;
        let mut parser = Parser(&text);
        let value = parser.value(MAX_DEPTH)?;
        parser.0.trim_start_matches(SPACE).is_empty().then_some(Self(value)).ok_or_else(invalid)
    }

    /// The outermost value.
    pub fn root(&self) -> Json<'_> {
        Json(Some(&self.0))
    }
}

impl<'a> Json<'a> {
    /// An object's member. Of several with one name it is the last, as in JavaScript.
    #[must_use]
    pub fn get(self, name: &str) -> Self {
        let Some(Value::Object(members)) = self.0 else { return Self(None) };
        Self(members.iter().rfind(|(own, _)| own == name).map(|(_, value)| value))
    }

    /// The names and values, if the value is an object.
    pub fn members(self) -> Option<impl Iterator<Item = (&'a str, Self)>> {
        self.is_object().then(|| self.entries())
    }

    /// As [`members`](Self::members), with none for any other value.
    pub fn entries(self) -> impl Iterator<Item = (&'a str, Self)> {
        let members = if let Some(Value::Object(members)) = self.0 { &members[..] } else { &[] };
        members.iter().map(|(name, value)| (name.as_str(), Self(Some(value))))
    }

    /// Whether there is a value other than `null`.
    pub fn exists(self) -> bool {
        !matches!(self.0, None | Some(Value::Null))
    }

    /// Whether the value is an object.
    pub fn is_object(self) -> bool {
        matches!(self.0, Some(Value::Object(_)))
    }

    /// The value, if it is a string.
    pub fn string(self) -> Option<&'a str> {
        if let Value::String(text) = self.0? { Some(text) } else { None }
    }

    /// The value, if it is an integer of at least zero, written in digits alone.
    pub fn unsigned(self) -> Option<u64> {
        if let Value::Unsigned(number) = self.0? { Some(*number) } else { None }
    }

    /// The items, if the value is an array.
    pub fn items(self) -> Option<impl Iterator<Item = Self>> {
        matches!(self.0, Some(Value::Array(_))).then(|| self.elements())
    }

    /// As [`items`](Self::items), with none for any other value.
    pub fn elements(self) -> impl Iterator<Item = Self> {
        let items = if let Some(Value::Array(items)) = self.0 { &items[..] } else { &[] };
        items.iter().map(|item| Self(Some(item)))
    }
}

/// The text that is left.
struct Parser<'a>(&'a str);

impl Parser<'_> {
    fn value(&mut self, depth_left: u8) -> Result<Value> {
        ensure!(depth_left > 0, TooLarge, "the JSON nests more than {MAX_DEPTH} deep");
        if self.token("[") {
            let mut items = Vec::new();
            while self.has_more(items.is_empty(), "]")? {
                items.push(self.value(depth_left - 1)?);
            }
            Ok(Value::Array(items))
        } else if self.token("{") {
            let mut members = Vec::new();
            while self.has_more(members.is_empty(), "}")? {
                let name = self.string().filter(|_| self.token(":")).ok_or_else(invalid)?;
                members.push((name, self.value(depth_left - 1)?));
            }
            Ok(Value::Object(members))
        } else if self.token("null") {
            Ok(Value::Null)
        } else if self.token("true") || self.token("false") {
            Ok(Value::Other)
        } else if self.0.starts_with('"') {
            self.string().map(Value::String).ok_or_else(invalid)
        } else {
            self.number().ok_or_else(invalid)
        }
    }

    fn has_more(&mut self, is_first: bool, end: &str) -> Result<bool> {
        let has_more = !self.token(end);
        (!has_more || is_first || self.token(",")).then_some(has_more).ok_or_else(invalid)
    }

    fn string(&mut self) -> Option<String> {
        self.token("\"").then_some(())?;
        let mut string = String::new();
        loop {
            string.push(match self.next()? {
                '"' => return Some(string),
                '\\' => self.escape()?,
                ..' ' => return None,
                plain => plain,
            });
        }
    }

    fn escape(&mut self) -> Option<char> {
        Some(match self.next()? {
            same @ ('"' | '\\' | '/') => same,
            'b' => '\x08',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => {
                let first = self.code_unit()?;
                let is_pair = (0xd800..0xdc00).contains(&first) && self.take("\\u");
                let second = if is_pair { self.code_unit()? } else { 0 };
                char::decode_utf16([first, second]).next()?.ok()?
            }
            _ => return None,
        })
    }

    fn code_unit(&mut self) -> Option<u16> {
        let (digits, rest) = self.0.split_at_checked(4)?;
        self.0 = rest;
        Some(u16::from_be_bytes(text::from_hex(digits)?.try_into().ok()?))
    }

    fn number(&mut self) -> Option<Value> {
        let is_negative = self.take("-");
        let whole = self.digits().filter(|digits| digits.len() == 1 || !digits.starts_with('0'))?;
        let mut unsigned = whole.parse().ok().filter(|_| !is_negative);
        if self.take(".") {
            unsigned = self.digits().map(|_| None)?;
        }
        if self.take("e") || self.take("E") {
            let _has_sign = self.take("+") || self.take("-");
            unsigned = self.digits().map(|_| None)?;
        }
        Some(unsigned.map_or(Value::Other, Value::Unsigned))
    }

    fn digits(&mut self) -> Option<&str> {
        let (digits, rest) =
            self.0.split_at_checked(self.0.bytes().take_while(u8::is_ascii_digit).count())?;
        self.0 = rest;
        Some(digits).filter(|digits| !digits.is_empty())
    }

    /// Passes over white space, and then over `token` if that comes next.
    fn token(&mut self, token: &str) -> bool {
        self.0 = self.0.trim_start_matches(SPACE);
        self.take(token)
    }

    fn take(&mut self, text: &str) -> bool {
        self.0.strip_prefix(text).inspect(|rest| self.0 = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let mut chars = self.0.chars();
        chars.next().inspect(|_| self.0 = chars.as_str())
    }
}

fn invalid() -> Error {
    error!(Malformed, "this is not valid JSON: look for a comment, a stray comma or a missing end")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accepts_what_serde_json_does() {
        let texts = r#"0 -0 01 - 1. .5 1.5e-3 1e 1E+2 +1 tru null [] [,] [1,] [1,[2]] {} {"a"} {"a":1,} {1:1}
            {"a":{"b":[]}} "a\x" "\ud83d\ude00" "\ud83d" "\ude00" "\u00e" "\u+123" "é\/" "a []] 18446744073709551616"#;
        for text in texts.split_whitespace().chain(["", " [ 1 , 2 ] ", "[1 2]", "\"\n\""]) {
            let ours = Document::parse(text.as_bytes()).ok();
            let theirs = serde_json::from_str::<serde_json::Value>(text).ok();
            assert_eq!(
                ours.as_ref().map(|json| (json.root().string(), json.root().unsigned())),
                theirs.as_ref().map(|json| (json.as_str(), json.as_u64())),
                "{text}"
            );
        }
    }
}
