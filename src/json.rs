//! JSON from strangers. `miniserde` neither parses nor drops by recursion, so depth is harmless.

use miniserde::json::{Number, Value};

use crate::text;

/// A parsed JSON document.
pub struct Document(Value);

/// A place in a [`Document`], which may hold nothing.
#[derive(Clone, Copy)]
pub struct Json<'a>(Option<&'a Value>);

impl Document {
    /// `None` if `bytes` are not JSON.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        miniserde::json::from_str(&text::from_file(bytes)?).ok().map(Self)
    }

    /// The outermost value.
    pub fn root(&self) -> Json<'_> {
        Json(Some(&self.0))
    }
}

impl<'a> Json<'a> {
    /// An object's member.
    #[must_use]
    pub fn get(self, name: &str) -> Self {
        match self.0 {
            Some(Value::Object(members)) => Self(members.get(name)),
            _ => Self(None),
        }
    }

    /// The names and values, if the value is an object.
    pub fn members(self) -> Option<impl Iterator<Item = (&'a str, Self)>> {
        match self.0? {
            Value::Object(members) => {
                Some(members.iter().map(|(name, value)| (name.as_str(), Self(Some(value)))))
            }
            _ => None,
        }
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
        match self.0? {
            Value::String(text) => Some(text),
            _ => None,
        }
    }

    /// The value, if it is an integer of at least zero.
    pub fn unsigned(self) -> Option<u64> {
        match self.0? {
            Value::Number(Number::U64(number)) => Some(*number),
            _ => None,
        }
    }

    /// The items, if the value is an array.
    pub fn items(self) -> Option<impl Iterator<Item = Self>> {
        match self.0? {
            Value::Array(items) => Some(items.iter().map(|item| Self(Some(item)))),
            _ => None,
        }
    }
}
