//! HTTP exchanges as values. The host carries them out.

use std::time::Duration;

/// A request for the host to send.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// The method.
    pub method: &'static str,
    /// An absolute URL.
    pub url: String,
    /// The headers that the protocol asks for.
    pub headers: Vec<(&'static str, &'static str)>,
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
        Self { method: "GET", url, headers: vec![("accept", media_type)], body: None }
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

    /// How much longer the answer may be reused (RFC 9111, section 4.2). Without `max-age` that is
    /// zero, which leaves the matter to the browser's own cache.
    pub fn freshness(&self) -> Duration {
        let mut max_age = None;
        for directive in self.header("cache-control").unwrap_or_default().split(',') {
            let (name, value) = directive.split_once('=').unwrap_or((directive, ""));
            match name.trim_ascii().to_ascii_lowercase().as_str() {
                "no-store" | "no-cache" => return Duration::ZERO,
                "max-age" => max_age = max_age.or(value.trim_matches([' ', '"']).parse().ok()),
                _ => {}
            }
        }
        let age = self.header("age").and_then(|age| age.parse().ok()).unwrap_or(0);
        Duration::from_secs(max_age.unwrap_or(0_u64).saturating_sub(age))
    }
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
            assert_eq!(response.freshness().as_secs(), seconds, "{cache_control}");
        }
    }
}
