//! An origin's request for a token (RFC 9577, section 2.1).

use sha2::{Digest, Sha256};

use super::header::{self, AuthChallenge};
use super::type3::draft::{DRAFT_01, DRAFT_06};
use super::type3::name_key::NameKey;
use super::{ONLY_TYPE_2, TokenType};
use crate::arc::Limit;
use crate::codec::Reader;
use crate::prelude::*;
use crate::url::{HttpUrl, ServerName};
use crate::{Result, ensure, error, text};

const MAX_CHALLENGES: usize = 256;

/// One `PrivateToken` challenge of a header.
#[derive(Clone, Debug)]
pub struct Challenge {
    /// What the token will be bound to.
    pub token_challenge: TokenChallenge,
    /// The issuer's key, by the origin's word. Not yet judged.
    pub token_key: Option<Vec<u8>>,
    /// For how many seconds the origin accepts an answer.
    pub max_age: Option<u32>,
    /// Type 3: the key for the origin's name, by the origin's word.
    pub name_key: Option<NameKey>,
    /// ARC: how many tokens the origin takes, or why that cannot be read.
    pub rate_limit: Option<Result<Limit>>,
    /// Whether the origin wrote it in quotes. Some that do not can read none.
    pub is_quoted: bool,
}

/// `token_type u16, issuer_name<1..2^16-1>, redemption_context<0..32>, origin_info<0..2^16-1>`,
/// and for ARC `credential_context<0..32>`.
#[derive(Clone, Debug)]
pub struct TokenChallenge {
    bytes: Vec<u8>,
    token_type: TokenType,
    pub(super) issuer_name: String,
    pub(super) redemption_context: Vec<u8>,
    pub(super) origin_info: String,
    pub(super) credential_context: Vec<u8>,
}

impl Challenge {
    /// The longest header that is worth copying for [`Self::parse_all`].
    pub const MAX_HEADER_LEN: u32 = 1 << 18;

    /// The `PrivateToken` challenges of a `WWW-Authenticate` header, each with its own outcome.
    pub fn parse_all(header: &str) -> Result<Vec<Result<Self>>> {
        let challenges = header::parse(header);
        ensure!(
            challenges.len() <= MAX_CHALLENGES,
            TooLarge,
            "the header has over {MAX_CHALLENGES} challenges"
        );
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
        let token_challenge = TokenChallenge::decode(&bytes)?;
        // The parameters of other token types are ignored (section 2.1.2).
        let is = |token_type| token_challenge.token_type() == token_type;
        let mut name_key = None;
        for draft in [&DRAFT_01, &DRAFT_06].into_iter().filter(|_| is(TokenType::RateLimited)) {
            name_key =
                binary(draft.key_parameter)?.map(|bytes| NameKey { draft, bytes }).or(name_key);
        }
        Ok(Self {
            token_key: binary("token-key")?,
            max_age: challenge.parameter("max-age").and_then(|seconds| seconds.parse().ok()),
            name_key,
            rate_limit: challenge.parameter("rate-limit").filter(|_| is(TokenType::Arc)).map(limit),
            is_quoted: challenge.quotes("challenge"),
            token_challenge,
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
            Ok(Self {
                bytes: bytes.to_vec(),
                token_type,
                issuer_name,
                redemption_context: context("redemption", reader)?,
                origin_info: ascii(reader.opaque::<2>()?)?,
                credential_context: match token_type {
                    TokenType::Arc => context("credential", reader)?,
                    _ => Vec::new(),
                },
            })
        })
    }

    /// The challenge as it was received.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The kind of token that is asked for.
    pub fn token_type(&self) -> TokenType {
        // As a constant, it lets the compiler drop every branch for another type.
        if ONLY_TYPE_2 { TokenType::BlindRsa } else { self.token_type }
    }

    /// The issuer that the origin trusts.
    pub fn issuer_name(&self) -> &str {
        &self.issuer_name
    }

    /// The origins at which the token can be spent. None means any.
    pub fn origins(&self) -> impl Iterator<Item = &str> {
        self.origin_info.split_terminator(',')
    }

    /// How the challenge spells `server`, if it lists that (section 2.1.3).
    pub(super) fn name_of(&self, server: &ServerName) -> Option<&str> {
        self.origins().find(|name| ServerName::parse(name, 443).as_ref() == Some(server))
    }

    /// Whether `origin` may send this challenge. A name with port 443 is that of an https origin.
    pub(super) fn is_from(&self, origin: &HttpUrl) -> bool {
        let poses_as_https = !origin.is_https() && origin.server().port() == 443;
        self.origin_info.is_empty() || !poses_as_https && self.name_of(origin.server()).is_some()
    }

    /// Whether more than one origin may send it.
    pub(super) fn is_shared(&self) -> bool {
        self.origins().count() != 1
    }

    pub(super) fn digest(&self) -> [u8; 32] {
        Sha256::digest(&self.bytes).into()
    }
}

fn context(name: &str, reader: &mut Reader<'_>) -> Result<Vec<u8>> {
    let context = reader.opaque::<1>()?;
    let length = context.len();
    ensure!(
        matches!(length, 0 | 32),
        Malformed,
        "the {name} context has {length} bytes, not 0 or 32"
    );
    Ok(context.into())
}

fn limit(text: &str) -> Result<Limit> {
    let is_positive = text.bytes().all(|b| b.is_ascii_digit()) && text.bytes().any(|b| b != b'0');
    ensure!(is_positive, Malformed, "the challenge's rate-limit is not a positive integer");
    let limit = text.parse().ok().and_then(Limit::new);
    limit.ok_or_else(|| error!(TooLarge, "the challenge's rate-limit is over 2^32"))
}

fn ascii(bytes: &[u8]) -> Result<String> {
    ensure!(bytes.is_ascii(), Malformed, "a name in the TokenChallenge is not ASCII");
    Ok(bytes.iter().copied().map(char::from).collect())
}
