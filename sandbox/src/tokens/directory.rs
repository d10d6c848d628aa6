//! The issuer's directories. The query's `oddity` makes them as awkward as real ones are.

use serde_json::{Value, json};
use veilkit::http::Response;
use veilkit::text;

use super::{
    ARC, BLIND_RSA, EARLY_RISTRETTO, Issuer, POLICY_WINDOW, RATE_LIMITED, RISTRETTO, VOPRF,
};
use crate::http::{Request, empty, json, with_header};

const REQUEST_PATH: &str = "/issuer/token-request";

impl Issuer {
    /// At the path of RFC 9578 and rate-limit -06.
    pub fn directory(&self, request: &Request) -> Response {
        let mut directory = self.listing(None);
        match request.parameter("oddity") {
            None => {}
            Some("early") => directory = self.listing(Some(request.received_at + 7200)),
            Some("nested") => {
                directory = json!({ &self.name: { "token-keys": directory["token-keys"] } });
            }
            Some("unknownShape") => directory = json!({ "keys": directory["token-keys"] }),
            Some("loopback") => {
                directory["issuer-request-uri"] = format!("http://localhost{REQUEST_PATH}").into();
            }
            Some(_) => return empty(404),
        }
        cacheable("application/private-token-issuer-directory", &directory)
    }

    /// At the path of earlier drafts, and by default as rate-limit -01 has it.
    pub fn older_directory(&self, request: &Request) -> Response {
        let directory = match request.parameter("oddity") {
            Some("olderPath") => self.listing(None),
            _ => json!({
                "issuer-policy-window": POLICY_WINDOW,
                "issuer-request-uri": REQUEST_PATH,
                "origin-name-key-uri": "/issuer/name-key",
            }),
        };
        cacheable("application/json", &directory)
    }

    fn listing(&self, not_before: Option<u64>) -> Value {
        let keys =
            [VOPRF, BLIND_RSA, RATE_LIMITED, ARC, RISTRETTO, EARLY_RISTRETTO].map(|token_type| {
                let key = text::to_padded_base64url(&self.keys.public(token_type));
                let mut entry = json!({ "token-type": token_type, "token-key": key });
                if let Some(time) = not_before {
                    entry["not-before"] = time.into();
                }
                entry
            });
        json!({
            "issuer-policy-window": POLICY_WINDOW,
            "issuer-request-uri": REQUEST_PATH,
            "encap-keys": [text::to_padded_base64url(&self.name_key.encode())],
            "token-keys": keys,
        })
    }
}

fn cacheable(media_type: &str, directory: &Value) -> Response {
    with_header(json(200, media_type, directory), "cache-control", "max-age=86400")
}
