//! Binary HTTP (RFC 9292): requests are written, and responses are read.
//!
//! As in `fetch`, each character of a field stands for one byte.

mod request;
mod response;
mod varint;

pub use self::request::{PadTo, Request};
pub use self::response::decode_response;
