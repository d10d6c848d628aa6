//! The exchange with the relay (section 5).

use zeroize::Zeroizing;

use super::{PendingAnswer, bhttp};
use crate::Result;
use crate::hpke::Ciphers;
use crate::http::{Request, Response};
use crate::prelude::*;
use crate::url::HttpUrl;

/// Where encapsulated requests are posted.
#[derive(Clone)]
pub struct Relay(pub HttpUrl);

/// The relay answered with something other than the gateway's encrypted response. Anyone on the
/// way can have made that up, so it says nothing of whether the target got the request.
pub struct NoAnswer {
    /// For people.
    pub reason: String,
    /// Whether the gateway may have withdrawn the key (section 5.2).
    pub key_may_be_stale: bool,
}

impl Relay {
    /// Has no field beyond the media type, as each could tell one client from another.
    pub fn request(&self, encapsulated: Vec<u8>) -> Request {
        Request {
            method: "POST",
            url: self.0.as_str().into(),
            headers: vec![("content-type".into(), "message/ohttp-req".into())],
            body: Some(encapsulated),
        }
    }
}

impl PendingAnswer {
    /// The target's response, from the relay's. Only the decryption vouches for it, so the media
    /// type, which the relay can set at will, is not looked at.
    pub async fn read_response(
        self,
        outer: &Response,
        ciphers: &impl Ciphers,
    ) -> Result<Result<Response, NoAnswer>> {
        if outer.status != 200 {
            return Ok(Err(NoAnswer::of_status(outer.status)));
        }
        let Some(message) = self.open(&outer.body, ciphers).await.map(Zeroizing::new) else {
            let reason = "the relay's answer does not decrypt, so it is not the gateway's".into();
            return Ok(Err(NoAnswer { reason, key_may_be_stale: false }));
        };
        bhttp::decode_response(&message).map(Ok)
    }
}

impl NoAnswer {
    fn of_status(status: u16) -> Self {
        // Gateways differ in their status for an unknown key, and a relay may turn it into its own
        // failure. These few plainly mean something else.
        let key_may_be_stale = status >= 400 && !matches!(status, 408 | 413 | 429 | 503 | 504);
        let reason = match status {
            // A browser shows a redirect as status 0.
            0 | 300..400 => {
                "the relay redirected, which could show the gateway your address".into()
            }
            400 | 401 | 422 => {
                format!("the relay answered {status}: the gateway's key may be out of date")
            }
            _ => format!("the relay answered {status}"),
        };
        Self { reason, key_may_be_stale }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_refusal_that_could_be_about_the_key_asks_for_new_keys() {
        let stale = [400, 401, 403, 404, 422, 500, 502];
        for status in [0, 204, 307, 408, 413, 429, 503, 504].into_iter().chain(stale) {
            let answer = NoAnswer::of_status(status);
            assert_eq!(answer.key_may_be_stale, stale.contains(&status), "{status}");
        }
    }
}
