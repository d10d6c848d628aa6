//! An issuer's answer to a GET: its directory, or a key that the directory points to.

use core::time::Duration;

use crate::Result;
use crate::codec::{Reader, Writer};
use crate::http::Response;
use crate::prelude::*;

/// An issuer's answer to a GET.
pub struct Document {
    /// The status code.
    pub status: u16,
    /// The URL that answered, after any redirects.
    pub url: String,
    /// The content.
    pub body: Vec<u8>,
    /// How long the issuer asked us to wait. It is not stored.
    pub retry_after: Option<Duration>,
}

impl Document {
    /// In place of a status, which is never below 100: the request failed, and we did without.
    pub const UNANSWERED: u16 = 1;

    /// Sets for how long an answer is kept where HTTP would have it fetched for every token, and so
    /// let the issuer see each redemption. A directory lasts as long as it says, and no longer.
    pub fn settle_lifetime(response: &mut Response, is_name_key: bool) {
        let has_own =
            ["cache-control", "expires"].iter().any(|name| response.header(name).is_some());
        let lifetime = match response.status {
            Self::UNANSWERED => "max-age=600",
            404 => "max-age=3600",
            200..300 if is_name_key && !has_own => "max-age=3600",
            _ => return,
        };
        response.headers = vec![("cache-control".into(), lifetime.into())];
    }

    /// Whether it tells what is at its URL, if only that nothing is.
    pub fn is_conclusive(&self) -> bool {
        matches!(self.status, 200..300 | 404)
    }

    /// `status u16, url<0..2^16-1>, body`, for the store.
    pub fn encode(&self) -> Result<Vec<u8>> {
        let mut out = self.status.to_be_bytes().to_vec();
        out.put_opaque::<2>("the directory's URL", self.url.as_bytes())?;
        out.put(&self.body);
        Ok(out)
    }

    /// Reads what [`Self::encode`] wrote.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        Reader::read_all(bytes, "the stored directory", |reader| {
            let status = reader.u16()?;
            let url = str::from_utf8(reader.opaque::<2>()?).unwrap_or_default().into();
            Ok(Self { status, url, body: reader.rest().into(), retry_after: None })
        })
    }
}
