//! HTTP from the servers' side.

use serde::Deserialize;
use serde_json::Value;
use veilkit::http::Response;

/// A request, with its URL taken apart and its header names in lower case.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    pub method: String,
    pub origin: String,
    /// With the port, unless that is 443.
    pub host: String,
    pub path: String,
    pub query: Vec<(String, String)>,
    pub headers: Vec<(String, String)>,
    /// Seconds since the Unix epoch.
    pub received_at: u64,
    #[serde(skip)]
    pub body: Vec<u8>,
}

impl Request {
    pub fn header(&self, name: &str) -> Option<&str> {
        lookup(&self.headers, name)
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        lookup(&self.query, name)
    }
}

pub fn empty(status: u16) -> Response {
    Response { status, ..Response::default() }
}

pub fn content(status: u16, media_type: &str, body: impl Into<Vec<u8>>) -> Response {
    with_header(Response { body: body.into(), ..empty(status) }, "content-type", media_type)
}

pub fn json(status: u16, media_type: &str, value: &Value) -> Response {
    content(status, media_type, value.to_string())
}

pub fn with_header(mut response: Response, name: &str, value: &str) -> Response {
    response.headers.push((name.into(), value.into()));
    response
}

/// Lets any page send any request, and read all that a client needs from the answer.
pub fn with_cors(response: Response, request: &Request) -> Response {
    let asked = |name| request.header(name).unwrap_or_default();
    let preflight = [
        ("access-control-allow-methods", asked("access-control-request-method")),
        ("access-control-allow-headers", asked("access-control-request-headers")),
    ];
    let always = [
        ("access-control-allow-origin", "*"),
        ("access-control-expose-headers", "location, www-authenticate"),
    ];
    let headers = always.into_iter().chain(preflight).filter(|(_, value)| !value.is_empty());
    headers.fold(response, |response, (name, value)| with_header(response, name, value))
}

fn lookup<'a>(pairs: &'a [(String, String)], name: &str) -> Option<&'a str> {
    pairs.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
}
