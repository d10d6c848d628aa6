//! A request, in the known-length form, which every gateway reads (section 3.1).

use zeroize::Zeroizing;

use super::varint::put_bytes;
use crate::bounded::Bounded;
use crate::prelude::*;
use crate::url::HttpUrl;
use crate::{Result, ensure, error};

const KNOWN_LENGTH_REQUEST: u8 = 0;
/// They mean nothing without a connection, and should be removed (section 3.6).
const CONNECTION_FIELDS: [&str; 6] =
    ["connection", "keep-alive", "proxy-connection", "te", "transfer-encoding", "upgrade"];

/// A message is padded to a multiple of so many bytes.
pub type PadTo = Bounded<1, { 1 << 20 }>;

/// What the caller wants to ask of a target.
pub struct Request {
    /// The method.
    pub method: String,
    /// A fragment is not sent.
    pub url: HttpUrl,
    /// With names in lower case.
    pub headers: Vec<(String, String)>,
    /// The content, which may be empty.
    pub body: Zeroizing<Vec<u8>>,
}

impl Request {
    /// `framing, method, scheme, authority, path, fields, content, trailers, padding`.
    pub fn encode(&self, pad_to: PadTo) -> Result<Zeroizing<Vec<u8>>> {
        let fields = self.encode_fields()?;
        let scheme = if self.url.is_https() { "https" } else { "http" };
        let authority = self.url.origin().get(scheme.len() + "://".len()..).unwrap_or_default();
        let path = self.url.path().split('#').next().unwrap_or_default();
        let [method, scheme, authority, path] =
            [&self.method, scheme, authority, path].map(str::as_bytes);
        let parts = [method, scheme, authority, path, &fields, &self.body, &[]];

        // One allocation, so that growing leaves no copy behind.
        let most = parts.iter().map(|part| 8 + part.len()).sum::<usize>() + pad_to.as_usize();
        let mut message = Zeroizing::new(Vec::with_capacity(most));
        message.push(KNOWN_LENGTH_REQUEST);
        for part in parts {
            put_bytes(&mut message, part);
        }
        let padded = message.len().next_multiple_of(pad_to.as_usize());
        message.resize(padded, 0);
        Ok(message)
    }

    fn encode_fields(&self) -> Result<Vec<u8>> {
        let mut fields = Vec::new();
        for (name, value) in &self.headers {
            // RFC 9458, section 5.1.
            ensure!(name != "expect", InvalidArgument, "an oblivious request cannot have Expect");
            if !self.is_for_connection(name) {
                put_bytes(&mut fields, &latin1(name)?);
                put_bytes(&mut fields, &latin1(value)?);
            }
        }
        Ok(fields)
    }

    /// `Connection` may name further such fields (RFC 9110, section 7.6.1).
    fn is_for_connection(&self, name: &str) -> bool {
        let lists = self.headers.iter().filter(|(own, _)| own == "connection");
        let mut named = lists.flat_map(|(_, list)| list.split(','));
        CONNECTION_FIELDS.contains(&name)
            || named.any(|option| option.trim_ascii().eq_ignore_ascii_case(name))
    }
}

fn latin1(text: &str) -> Result<Vec<u8>> {
    let bytes: Option<_> = text.chars().map(|c| u8::try_from(c).ok()).collect();
    bytes.ok_or_else(|| error!(InvalidArgument, "a header has a character beyond U+00FF"))
}
