//! HTTP exchanges as values. The host carries them out.

mod date;

use core::time::Duration;

use crate::prelude::*;
use crate::text;

/// A request for the host to send.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// The method.
    pub method: &'static str,
    /// An absolute URL.
    pub url: String,
    /// The headers that the protocol asks for.
    pub headers: Vec<(String, String)>,
    /// The content, if there is any.
    pub body: Option<Vec<u8>>,
}

/// An answer that the host received.
#[derive(Clone, Debug, Default)]
pub struct Response {
    /// The status code.
    pub status: u16,
    /// The headers that the host can see, with repeated ones joined by commas.
    pub headers: Vec<(String, String)>,
    /// The content.
    pub body: Vec<u8>,
}

impl Request {
    /// A request for a resource of the given media type.
    pub fn get(url: String, media_type: &'static str) -> Self {
        Self { method: "GET", url, headers: vec![("accept".into(), media_type.into())], body: None }
    }
}

impl Response {
    /// Whether the status is 2xx.
    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// A header's value.
    pub fn header(&self, name: &str) -> Option<&str> {
        let (_, value) = self.headers.iter().find(|(key, _)| key.eq_ignore_ascii_case(name))?;
        Some(value.trim_ascii())
    }

    /// How much longer the answer may be reused (RFC 9111, section 4.2). If the server does not
    /// say, that is zero.
    pub fn freshness(&self, now: Duration) -> Duration {
        let mut max_age = None;
        for directive in text::fields(self.header("cache-control").unwrap_or_default(), b",") {
            let (name, value) = text::split(directive, "=").unwrap_or((directive, ""));
            match name.trim_ascii().to_ascii_lowercase().as_str() {
                "no-store" | "no-cache" => return Duration::ZERO,
                "max-age" => max_age = max_age.or(Some(value)),
                _ => {}
            }
        }
        let lifetime = if let Some(max_age) = max_age {
            if let [unquoted] = text::fields(max_age, b" \"")[..] {
                seconds(unquoted)
            } else {
                None
            }
        } else {
            self.header("expires")
                .and_then(date::parse)
                .and_then(|expires| expires.checked_sub(self.sent_at(now)))
        };
        let age = self.header("age").and_then(seconds);
        lifetime.unwrap_or_default().saturating_sub(age.unwrap_or_default())
    }

    /// How long the server asks us to wait (RFC 9110, section 10.2.3). A date is by its clock.
    pub fn retry_after(&self, now: Duration) -> Option<Duration> {
        let value = self.header("retry-after")?;
        seconds(value).or_else(|| date::parse(value)?.checked_sub(self.sent_at(now)))
    }

    fn sent_at(&self, now: Duration) -> Duration {
        self.header("date").and_then(date::parse).unwrap_or(now)
    }
}

fn seconds(text: &str) -> Option<Duration> {
    text.parse().ok().map(Duration::from_secs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn freshness_follows_cache_control_and_age() {
        for (cache_control, age, seconds) in [
            ("max-age=86400", "", 86_400),
            ("public, Max-Age=\"60\"", "10", 50),
            ("max-age=60", "61", 0),
            ("max-age=60, no-cache", "", 0),
            ("no-store, max-age=60", "", 0),
            ("s-maxage=60", "", 0),
            ("max-age=-1", "", 0),
        ] {
            let headers = [("Cache-Control", cache_control), ("Age", age)];
            let headers = headers.map(|(name, value)| (name.into(), value.into())).to_vec();
            let response = Response { headers, ..Response::default() };
            assert_eq!(response.freshness(Duration::ZERO).as_secs(), seconds, "{cache_control}");
        }
    }

    #[test]
    fn expires_counts_from_the_servers_date_and_yields_to_max_age() {
        let expires = ("expires", "Thu, 01 Jan 1970 00:01:40 GMT");
        for (other, seconds) in [
            (("vary", "origin"), 90),
            (("date", "Thu, 01 Jan 1970 00:01:00 GMT"), 40),
            (("cache-control", "max-age=5"), 5),
            (("cache-control", "max-age=soon"), 0),
        ] {
            let headers =
                [expires, other].map(|(name, value)| (name.into(), value.into())).to_vec();
            let response = Response { headers, ..Response::default() };
            assert_eq!(response.freshness(Duration::from_secs(10)).as_secs(), seconds);
        }
    }
}
