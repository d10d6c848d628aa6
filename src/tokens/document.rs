//! An issuer's answer to a GET: its directory, or a key that the directory points to.

use core::time::Duration;

use crate::Result;
use crate::cache::Freshness;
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
    /// Whether it is kept for later calls.
    pub is_cached: bool,
}

impl Document {
    /// In place of a status, which is never below 100: the request failed, and we did without.
    pub const UNANSWERED: u16 = 1;

    /// An answer that has just come from `url`, and its record if it may be kept.
    pub fn fetched(
        mut response: Response,
        url: String,
        is_name_key: bool,
        now: Duration,
    ) -> Result<(Self, Option<Vec<u8>>)> {
        let retry_after = response.retry_after(now);
        Self::settle_lifetime(&mut response, is_name_key);
        let freshness = Freshness::of(&response, now);
        let Response { status, body, .. } = response;
        let document = Self { status, url, body, retry_after, is_cached: false };
        let record = freshness.to_record(&document.encode()?);
        Ok((Self { is_cached: record.is_some(), ..document }, record))
    }

    /// What a record holds, while that is fresh.
    pub fn from_record(record: &[u8], now: Duration) -> Option<Self> {
        Self::decode(Freshness::from_record(record, now)?.1).ok()
    }

    /// Whether a status tells what is at a URL, if only that nothing is.
    pub fn is_conclusive(status: u16) -> bool {
        matches!(status, 200..300 | 404)
    }

    /// Sets for how long an answer is kept where HTTP would have it fetched for every token, and so
    /// let the issuer see each redemption. A directory lasts as long as it says, and no longer.
    fn settle_lifetime(response: &mut Response, is_name_key: bool) {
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

    /// `status u16, url<0..2^16-1>, body`, for the store.
    fn encode(&self) -> Result<Vec<u8>> {
        let mut out = self.status.to_be_bytes().to_vec();
        out.put_opaque::<2>("the directory's URL", self.url.as_bytes())?;
        out.put(&self.body);
        Ok(out)
    }

    /// Reads what [`Self::encode`] wrote.
    fn decode(bytes: &[u8]) -> Result<Self> {
        Reader::read_all(bytes, "the stored directory", |reader| {
            let status = reader.u16()?;
            let url = str::from_utf8(reader.opaque::<2>()?).unwrap_or_default().into();
            Ok(Self { status, url, body: reader.rest().into(), retry_after: None, is_cached: true })
        })
    }
}
