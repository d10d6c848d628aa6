//! What differs between the drafts of rate-limited tokens. Both call their type 3.

use crate::tokens::exchange::MediaTypes;

/// One revision of the rate-limit draft.
#[derive(Debug, PartialEq, Eq)]
pub struct Draft {
    /// The challenge's parameter for the key that origin names are encrypted to.
    pub(in crate::tokens) key_parameter: &'static str,
    pub(in crate::tokens) media_types: MediaTypes,
    /// The end of the name of the header that has the origin's alias.
    pub(super) alias_header: &'static str,
    /// An origin has another alias for each issuer.
    pub(super) alias_per_issuer: bool,
    /// The page's name goes before the challenger's, where the challenge lists both.
    pub(in crate::tokens) prefers_page: bool,
    /// What follows a blind when it is hashed.
    pub blinding_context: &'static [u8],
    /// The blinded message and the answer are encrypted too, and not only the origin's name.
    pub(super) encrypts_all: bool,
}

/// draft-privacypass-rate-limit-tokens-01.
pub static DRAFT_01: Draft = Draft {
    key_parameter: "origin-name-key",
    media_types: MediaTypes {
        request: "message/token-request",
        response: "message/token-response",
    },
    alias_header: "Origin",
    alias_per_issuer: false,
    prefers_page: false,
    blinding_context: b"",
    encrypts_all: false,
};

/// draft-ietf-privacypass-rate-limit-tokens-06.
pub static DRAFT_06: Draft = Draft {
    key_parameter: "issuer-encap-key",
    media_types: MediaTypes::TOKEN,
    alias_header: "Origin-Alias",
    alias_per_issuer: true,
    prefers_page: true,
    // A separator, the token type and a label.
    blinding_context: b"\x00\x00\x03ClientBlind",
    encrypts_all: true,
};
