//! An origin's request for a token (RFC 9577, section 2.1).

use super::TokenType;
use super::header::{self, AuthChallenge};
use crate::codec::Reader;
use crate::url::ServerName;
use crate::{Result, ensure, error, text};

const MAX_HEADER_LEN: usize = 1 << 18;

/// One `PrivateToken` challenge of a header.
#[derive(Clone, Debug)]
pub struct Challenge {
    /// What the token will be bound to.
    pub token_challenge: TokenChallenge,
    /// The issuer's key, by the origin's word. Not yet judged.
    pub token_key: Option<Vec<u8>>,
    /// For how many seconds the origin accepts an answer.
    pub max_age: Option<u32>,
}

/// `token_type u16, issuer_name<1..2^16-1>, redemption_context<0..32>, origin_info<0..2^16-1>`.
#[derive(Clone, Debug)]
pub struct TokenChallenge {
    bytes: Vec<u8>,
    token_type: TokenType,
    issuer_name: String,
    origin_info: String,
}

impl Challenge {
    /// The `PrivateToken` challenges of a `WWW-Authenticate` header, each with its own outcome.
    pub fn parse_all(header: &str) -> Result<Vec<Result<Self>>> {
        ensure!(
            header.len() <= MAX_HEADER_LEN,
            TooLarge,
            "the WWW-Authenticate header is longer than {MAX_HEADER_LEN} bytes"
        );
        let challenges = header::parse(header);
        Ok(challenges.iter().filter(|c| c.is_scheme("PrivateToken")).map(Self::parse).collect())
    }

    fn parse(challenge: &AuthChallenge<'_>) -> Result<Self> {
        let binary = |name| {
            let invalid = || error!(Malformed, "the parameter {name} is not base64url");
            let decode = |value| text::from_base64url(value).ok_or_else(invalid);
            challenge.parameter(name).map(decode).transpose()
        };
        let bytes = binary("challenge")?
            .ok_or_else(|| error!(Malformed, "PrivateToken has no challenge parameter"))?;
        Ok(Self {
            token_challenge: TokenChallenge::decode(&bytes)?,
            token_key: binary("token-key")?,
            max_age: challenge.parameter("max-age").and_then(|seconds| seconds.parse().ok()),
        })
    }
}

impl TokenChallenge {
    /// Reads a challenge. The type comes first, since the rest of the layout depends on it.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        Reader::read_all(bytes, "the TokenChallenge", |reader| {
            let token_type = TokenType::from_number(reader.u16()?)?;
            let issuer_name = ascii(reader.opaque::<2>()?)?;
            ensure!(!issuer_name.is_empty(), Malformed, "the TokenChallenge names no issuer");
            let length = reader.opaque::<1>()?.len();
            ensure!(
                matches!(length, 0 | 32),
                Malformed,
                "the redemption context has {length} bytes, not 0 or 32"
            );
            let origin_info = ascii(reader.opaque::<2>()?)?;
            Ok(Self { bytes: bytes.to_vec(), token_type, issuer_name, origin_info })
        })
    }

    /// The challenge as it was received.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The kind of token that is asked for.
    pub fn token_type(&self) -> TokenType {
        self.token_type
    }

    /// The issuer that the origin trusts.
    pub fn issuer_name(&self) -> &str {
        &self.issuer_name
    }

    /// The origins at which the token can be spent. None means any.
    pub fn origins(&self) -> impl Iterator<Item = &str> {
        self.origin_info.split_terminator(',')
    }

    /// Whether `origin` may send this challenge (section 2.1.3).
    pub fn is_for(&self, origin: &ServerName) -> bool {
        let names_it = |name| ServerName::parse(name, 443).as_ref() == Some(origin);
        self.origin_info.is_empty() || self.origins().any(names_it)
    }
}

fn ascii(bytes: &[u8]) -> Result<String> {
    ensure!(bytes.is_ascii(), Malformed, "a name in the TokenChallenge is not ASCII");
    Ok(bytes.iter().copied().map(char::from).collect())
}
