//! Absolute HTTP URLs, and the host and port in them.
//!
//! Resolving and normalising are the platform's job. This reads only as much as our rules need,
//! and refuses what the platform might read differently.

use core::fmt;

use crate::error::Quoted;
use crate::prelude::*;
use crate::{Result, ensure, error, text};

/// An absolute `http` or `https` URL, kept as it was written.
#[derive(Clone, Debug)]
pub struct HttpUrl {
    text: String,
    https: bool,
    server: ServerName,
}

/// A host in lower case, and a port.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ServerName {
    host: String,
    port: u16,
}

impl HttpUrl {
    /// Reads a URL of printable ASCII that has no user name or password.
    pub fn parse(text: &str) -> Result<Self> {
        let parse = || {
            let (scheme, authority, _) = parts(text)?;
            let (https, default_port) = match scheme.to_ascii_lowercase().as_str() {
                "https" => (true, 443),
                "http" => (false, 80),
                _ => return None,
            };
            let server = ServerName::parse(authority, default_port)?;
            let printable = text.bytes().all(|byte| byte.is_ascii_graphic());
            printable.then(|| Self { text: text.into(), https, server })
        };
        // The text stays out of the message, as it may hold a password.
        parse().ok_or_else(|| {
            error!(InvalidArgument, "not an absolute http(s) URL in ASCII without a user name")
        })
    }

    /// Refuses plain HTTP, except on loopback.
    pub fn require_secure(self) -> Result<Self> {
        ensure!(
            self.is_secure(),
            InvalidArgument,
            "{} must be https, except on loopback",
            Quoted(&self.text)
        );
        Ok(self)
    }

    /// Whether the scheme is `https`.
    pub fn is_https(&self) -> bool {
        self.https
    }

    /// Whether the network cannot read what is sent there.
    pub fn is_secure(&self) -> bool {
        self.https || self.server.is_loopback()
    }

    /// Whether the host is this machine, in any spelling that normalising leaves.
    pub fn is_local(&self) -> bool {
        let host = text::trim_end(&self.server.host, b'.');
        ServerName { host: host.into(), port: 0 }.is_loopback()
            || matches!(host, "0.0.0.0" | "[::]" | "[::ffff:0:0]")
            || host.strip_prefix("[::ffff:7f").is_some_and(|rest| rest.find(':') == Some(2))
    }

    /// The scheme and the server, as they were written.
    pub fn origin(&self) -> &str {
        self.text.strip_suffix(self.path()).unwrap_or(&self.text)
    }

    /// The URL as it was written.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The server that the URL names.
    pub fn server(&self) -> &ServerName {
        &self.server
    }

    /// All that follows the server.
    pub fn path(&self) -> &str {
        parts(&self.text).map_or("", |(_, _, path)| path)
    }

    /// Whether the scheme, host and port are the same.
    pub fn has_origin_of(&self, other: &Self) -> bool {
        self.https == other.https && self.server == other.server
    }
}

impl ServerName {
    /// Reads `host[:port]` (RFC 3986, section 3.2).
    pub fn parse(authority: &str, default_port: u16) -> Option<Self> {
        let (host, port) = match authority.bytes().rposition(|byte| byte == b':') {
            Some(colon) if !authority.ends_with(']') => {
                let port: u64 = authority.get(colon + 1..)?.parse().ok()?;
                (authority.get(..colon)?, port.try_into().ok()?)
            }
            _ => (authority, default_port),
        };
        let allowed = |byte: u8| byte.is_ascii_alphanumeric() || text::is_one_of(byte, b"-._[:]");
        (!host.is_empty() && host.bytes().all(allowed))
            .then(|| Self { host: host.to_ascii_lowercase(), port })
    }

    /// The host, in lower case.
    pub fn host(&self) -> &str {
        &self.host
    }

    /// The port.
    pub fn port(&self) -> u16 {
        self.port
    }

    fn is_loopback(&self) -> bool {
        matches!(self.host.as_str(), "localhost" | "[::1]")
            || self.host.ends_with(".localhost")
            || self
                .host
                .strip_prefix("127.")
                .is_some_and(|rest| rest.bytes().all(|b| matches!(b, b'.' | b'0'..=b'9')))
    }
}

impl fmt::Display for ServerName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.port {
            443 => f.write_str(&self.host),
            port => write!(f, "{}:{port}", self.host),
        }
    }
}

/// The scheme, the authority, and all that follows.
fn parts(url: &str) -> Option<(&str, &str, &str)> {
    let (scheme, rest) = text::split(url, "://")?;
    let (authority, path) = text::until(rest, b"/?#");
    Some((scheme, authority, path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_server_has_its_port_and_no_case() {
        for (url, server) in [
            ("HTTPS://A.Example/x:1", "a.example"),
            ("https://a.example:443?x", "a.example"),
            ("http://a.example", "a.example:80"),
            ("https://[::1]/", "[::1]"),
            ("https://[::1]:8443/", "[::1]:8443"),
        ] {
            assert_eq!(HttpUrl::parse(url).unwrap().server().to_string(), server);
        }
    }

    #[test]
    fn what_could_name_another_host_is_refused() {
        for url in ["https://a@b/", "http://b\\.localhost/", "https:///a", "ftp://a/", "https://é/"]
        {
            assert!(HttpUrl::parse(url).is_err(), "{url}");
        }
    }

    #[test]
    fn plain_http_is_for_loopback_only() {
        let secure = |host| HttpUrl::parse(&format!("http://{host}/")).unwrap().require_secure();
        for host in ["localhost", "a.localhost:1", "127.9.9.9", "[::1]:80"] {
            assert!(secure(host).is_ok(), "{host}");
        }
        for host in ["a.example", "localhost.example", "127.0.0.1.example", "notlocalhost"] {
            assert!(secure(host).is_err(), "{host}");
        }
    }
}
