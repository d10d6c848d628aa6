//! Reads the caller's values, and coerces none.

use core::fmt::Display;
use core::ops::RangeInclusive;

use js_sys::{Array, ArrayBuffer, JsString, Reflect, Symbol, Uint8Array};
use wasm_bindgen::prelude::*;

use crate::bounded::Bounded;
use crate::error::Quoted;
use crate::prelude::*;
use crate::url::HttpUrl;
use crate::{Error, Result, ensure, error, text};

/// The largest integer that a JavaScript number holds beyond doubt.
pub const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;
/// The most bytes in one argument.
const MAX_BYTES: u32 = 1 << 28;
/// The most in one that is a key, a header or a message of a protocol.
pub const MAX_MESSAGE_BYTES: u32 = 1 << 20;
/// The most items in one list of options.
const MAX_ITEMS: u32 = 1 << 14;

// Whatever can throw is caught, since an exception would skip Rust's destructors.
#[wasm_bindgen]
extern "C" {
    type Unknown;

    #[wasm_bindgen(catch, method, js_name = getTime)]
    fn get_time(this: &Unknown) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(extends = Uint8Array, js_name = Uint8Array)]
    type View;

    #[wasm_bindgen(catch, constructor, js_class = "Uint8Array")]
    fn new(buffer: &JsValue, offset: &JsValue, length: u32) -> Result<View, JsValue>;

    #[wasm_bindgen(catch, js_namespace = Object)]
    fn keys(object: &JsValue) -> Result<Array, JsValue>;
}

/// A JavaScript value, with the name by which its owner knows it.
///
/// It is one pointer, since every `?` that moves or drops a larger one is code to download.
#[derive(Clone)]
pub struct Input(Box<Named>);

#[derive(Clone)]
struct Named {
    value: JsValue,
    name: String,
    /// Whether members are named without this one's name before theirs.
    is_root: bool,
}

impl Input {
    /// An argument.
    pub fn new(value: JsValue, name: &str) -> Self {
        Self(Box::new(Named { value, name: name.into(), is_root: false }))
    }

    /// An argument that is an object of options, all of them `known`.
    pub fn options(value: JsValue, known: &[&str]) -> Result<Self> {
        let mut options = Self::new(value, "the options");
        options.0.is_root = true;
        options.allow_only(known)?;
        Ok(options)
    }

    /// The value itself.
    pub fn value(&self) -> &JsValue {
        &self.0.value
    }

    /// The error for a value that is not as `expected`.
    pub fn must_be(&self, expected: &dyn Display) -> Error {
        let missing = if self.0.value.is_undefined() { "is missing, and " } else { "" };
        error!(InvalidArgument, "{} {missing}must be {expected}", self.0.name)
    }

    /// Names this value in an error about it.
    pub fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.within(&self.0.name))
    }

    /// Reads the value with `read`, unless it is `undefined`.
    pub fn optional<T>(&self, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        (!self.0.value.is_undefined()).then(|| read(self)).transpose()
    }

    /// A member of an object.
    pub fn get(&self, key: &str) -> Result<Self> {
        let value =
            Reflect::get(&self.0.value, &key.into()).map_err(|_| self.must_be(&"an object"))?;
        if self.0.is_root {
            return Ok(Self::new(value, key));
        }
        Ok(Self::new(value, &format!("{}.{key}", self.0.name)))
    }

    /// Whether an object has a member other than `undefined`.
    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_ok_and(|member| !member.0.value.is_undefined())
    }

    /// The names of an object's members.
    pub fn keys(&self) -> Result<Vec<String>> {
        let is_object = self.0.value.is_object() && !Array::is_array(&self.0.value);
        let keys = is_object.then(|| keys(&self.0.value).ok()).flatten();
        let (keys, mut names) = (keys.ok_or_else(|| self.must_be(&"an object"))?, Vec::new());
        for index in 0..keys.length() {
            names.push(keys.get(index).as_string().unwrap_or_default());
        }
        Ok(names)
    }

    /// Refuses other members, because an option that is ignored may be a check that is not made.
    pub fn allow_only(&self, known: &[&str]) -> Result<()> {
        for key in self.keys()? {
            ensure!(
                known.contains(&key.as_str()) || self.get(&key)?.0.value.is_undefined(),
                InvalidArgument,
                "{} is not known in {}: use {}",
                Quoted(&key),
                self.0.name,
                text::list(&mut known.iter().copied())
            );
        }
        Ok(())
    }

    /// The items of an array.
    pub fn items(&self) -> Result<Vec<Self>> {
        let length =
            Array::is_array(&self.0.value).then(|| member(&self.0.value, "length")).flatten();
        let length = length.ok_or_else(|| self.must_be(&"an array"))?;
        ensure!(length <= MAX_ITEMS, TooLarge, "{} has more than {MAX_ITEMS} items", self.0.name);
        let mut items = Vec::new();
        for index in 0..length {
            let value = Reflect::get_u32(&self.0.value, index).unwrap_or(JsValue::UNDEFINED);
            items.push(Self::new(value, &format!("{}[{index}]", self.0.name)));
        }
        Ok(items)
    }

    /// Reads each item of an array with `read`.
    pub fn each<T>(&self, read: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        // Not `collect`, which is half a kilobyte at each use.
        let mut all = Vec::new();
        for item in &self.items()? {
            all.push(read(item)?);
        }
        Ok(all)
    }

    /// Refuses a string or bytes longer than `max`, before they are copied.
    pub fn within(&self, max: u32) -> Result<&Self> {
        let length = match self.0.value.dyn_ref::<JsString>() {
            Some(text) => text.length(),
            None => member(&self.0.value, "byteLength").unwrap_or(0),
        };
        ensure!(length <= max, TooLarge, "{} is longer than {max} bytes", self.0.name);
        Ok(self)
    }

    /// A string.
    pub fn string(&self) -> Result<String> {
        self.within(MAX_BYTES)?.0.value.as_string().ok_or_else(|| self.must_be(&"a string"))
    }

    /// A boolean.
    pub fn boolean(&self) -> Result<bool> {
        self.0.value.as_bool().ok_or_else(|| self.must_be(&"true or false"))
    }

    /// A number in the range of its type.
    pub fn integer<const MIN: u64, const MAX: u64>(&self) -> Result<Bounded<MIN, MAX>> {
        let integer = self.0.value.as_f64().and_then(exact_integer).and_then(Bounded::new);
        integer.ok_or_else(|| self.must_be(&format_args!("an integer from {MIN} to {MAX}")))
    }

    /// A number or a bigint in `range`, as whatever type holds that range.
    pub fn integer_in<T: TryFrom<u128>>(&self, range: RangeInclusive<u64>) -> Result<T> {
        let (min, max) = range.into_inner();
        let integer =
            unsigned(&self.0.value).filter(|n| (u128::from(min)..=u128::from(max)).contains(n));
        integer.and_then(|integer| integer.try_into().ok()).ok_or_else(|| {
            let hint = if max > MAX_SAFE_INTEGER { " (a bigint from 2^53 on)" } else { "" };
            self.must_be(&format_args!("an integer from {min} to {max}{hint}"))
        })
    }

    /// A `Date`, as whole seconds since the Unix epoch.
    pub fn seconds_since_epoch(&self) -> Result<u64> {
        let time = self.0.value.unchecked_ref::<Unknown>().get_time().ok();
        let milliseconds = time.and_then(|time| exact_integer(time.as_f64()?));
        Ok(milliseconds.ok_or_else(|| self.must_be(&"a valid Date from 1970 on"))? / 1000)
    }

    /// Whether the value is an `ArrayBuffer` or a view of one, from any realm.
    pub fn is_bytes(&self) -> bool {
        ArrayBuffer::is_view(&self.0.value)
            || Reflect::get(&self.0.value, &Symbol::to_string_tag())
                .is_ok_and(|tag| tag == "ArrayBuffer" || tag == "SharedArrayBuffer")
    }

    /// A copy of the bytes of an `ArrayBuffer` or a view.
    pub fn bytes(&self) -> Result<Vec<u8>> {
        if !self.is_bytes() {
            return Err(self.must_be(&"bytes: a Uint8Array, another view or an ArrayBuffer"));
        }
        let length = member(&self.within(MAX_BYTES)?.0.value, "byteLength").unwrap_or(0);
        let buffer = if ArrayBuffer::is_view(&self.0.value) { &self.get("buffer")? } else { self };
        let view = self
            .get("byteOffset")
            .ok()
            .and_then(|offset| View::new(&buffer.0.value, &offset.0.value, length).ok());
        Ok(view.ok_or_else(|| self.must_be(&"bytes whose buffer is not detached"))?.to_vec())
    }

    /// Bytes, or a string that `decode` turns into bytes. `None` for anything else.
    pub fn bytes_or(&self, decode: fn(&str) -> Option<Vec<u8>>) -> Result<Option<Vec<u8>>> {
        match self.within(MAX_BYTES)?.0.value.as_string() {
            Some(text) => Ok(decode(&text)),
            None => self.is_bytes().then(|| self.bytes()).transpose(),
        }
    }

    /// A key: bytes, or those in base64url with or without padding.
    pub fn key(&self) -> Result<Vec<u8>> {
        let key = self.within(MAX_MESSAGE_BYTES)?.bytes_or(text::from_base64url)?;
        key.ok_or_else(|| self.must_be(&"bytes, or those in base64url"))
    }

    /// A string as it is, or the `href` of a `URL`.
    pub fn url_text(&self) -> Result<String> {
        let href = || self.get("href").ok()?.0.value.as_string();
        self.0.value.as_string().or_else(href).ok_or_else(|| self.must_be(&"a URL"))
    }

    /// An absolute URL, normalised as `fetch` would.
    pub fn url(&self) -> Result<HttpUrl> {
        self.blame(resolve_url(&self.url_text()?, None))
    }
}

/// Resolves a URL as the platform does.
pub fn resolve_url(text: &str, base: Option<&str>) -> Result<HttpUrl> {
    let url = match base {
        Some(base) => web_sys::Url::new_with_base(text, base),
        None => web_sys::Url::new(text),
    };
    HttpUrl::parse(&url.map(|url| url.href()).unwrap_or_default())
}

/// A number that is whole, not negative, and too small to have been rounded.
#[expect(
    clippy::cast_possible_truncation,
    clippy::cast_precision_loss,
    clippy::cast_sign_loss,
    clippy::float_cmp,
    reason = "the round trip shows that nothing was lost"
)]
pub fn exact_integer(number: f64) -> Option<u64> {
    let integer = number as u64;
    (integer <= MAX_SAFE_INTEGER && integer as f64 == number).then_some(integer)
}

/// A number that is an [exact integer](exact_integer), or a bigint that is not negative.
pub fn unsigned(value: &JsValue) -> Option<u128> {
    match value.as_f64() {
        Some(number) => exact_integer(number).map(u128::from),
        None => value.is_bigint().then(|| value.clone().try_into().ok())?,
    }
}

/// A member that is a length or an offset. One past 32 bits reads as the largest that is not.
pub fn member(object: &JsValue, key: &str) -> Option<u32> {
    let integer = exact_integer(Reflect::get(object, &key.into()).ok()?.as_f64()?)?;
    Some(integer.try_into().unwrap_or(u32::MAX))
}
