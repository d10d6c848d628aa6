//! Asks for a token on every request, and takes each once.

use std::collections::BTreeSet;

use rand_core::CryptoRng;
use sha2::{Digest, Sha256};
use veilkit::codec::{Reader, Writer};
use veilkit::http::Response;
use veilkit::{Result, text};

use super::{Issuer, TOKEN_TYPE};
use crate::http::{Request, content, with_header};
use crate::random;

/// The token's type, nonce, challenge digest and key ID.
const TOKEN_INPUT_LEN: usize = 2 + 3 * 32;

#[derive(Default)]
pub struct Origin {
    /// The digests of the challenges that await an answer. Each has a context of its own.
    open_challenges: BTreeSet<[u8; 32]>,
}

impl Origin {
    pub fn serve(
        &mut self,
        request: &Request,
        issuer: &Issuer,
        rng: &mut impl CryptoRng,
    ) -> Result<Response> {
        let answered = request.header("authorization").and_then(|value| redeemed(value, issuer));
        if answered.is_some_and(|digest| self.open_challenges.remove(&digest)) {
            return Ok(content(200, "text/plain", "The token was accepted."));
        }

        let mut challenge = TOKEN_TYPE.to_vec();
        challenge.put_opaque::<2>("the issuer's name", request.host.as_bytes())?;
        challenge.put_opaque::<1>("the context", &random::<32>(rng))?;
        challenge.put_opaque::<2>("the origin's name", request.host.as_bytes())?;
        self.open_challenges.insert(Sha256::digest(&challenge).into());

        let [challenge, key] =
            [&challenge, &issuer.token_key].map(|b| text::to_padded_base64url(b));
        let header = format!(r#"PrivateToken challenge="{challenge}", token-key="{key}""#);
        Ok(with_header(
            content(401, "text/plain", "A token is needed."),
            "www-authenticate",
            &header,
        ))
    }
}

/// The challenge digest of a genuine token.
fn redeemed(authorization: &str, issuer: &Issuer) -> Option<[u8; 32]> {
    let token = authorization.strip_prefix("PrivateToken token=")?.trim_matches('"');
    let token = text::from_base64url(token)?;
    let (input, signature) = token.split_at_checked(TOKEN_INPUT_LEN)?;
    let (token_type, _nonce, digest, key_id) = Reader::read_all(input, "the token", |reader| {
        Ok((reader.array()?, reader.array::<32>()?, reader.array()?, reader.array()?))
    })
    .ok()?;
    let is_ours = token_type == TOKEN_TYPE && key_id == issuer.key_id;
    (is_ours && issuer.has_signed(input, signature)).then_some(digest)
}
