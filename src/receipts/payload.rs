//! What a statement's payload is: the artifact, or its digest in one of three conventions.

use super::cbor::{Field, Item};
use super::cose::{CONTENT_TYPE, Sign1};
use crate::error::Quoted;
use crate::signature::Hash;
use crate::{Error, ErrorKind, Result, bail, ensure, error, text};

pub(super) const PAYLOAD_HASH: Field = Field(258, "the payload's hash algorithm");
/// Its label before one was registered.
pub(super) const EARLY_PAYLOAD_HASH: Field = Field(-6800, PAYLOAD_HASH.1);
pub(super) const ARTIFACT_TYPE: Field = Field(259, "the artifact's media type");
pub(super) const ARTIFACT_LOCATION: Field = Field(260, "the artifact's location");

/// By their numbers in COSE, and their names in a media type.
const HASHES: [(i64, &str, Hash); 3] =
    [(-16, "sha256", Hash::Sha256), (-43, "sha384", Hash::Sha384), (-44, "sha512", Hash::Sha512)];

/// How the protected header says to read the payload.
#[derive(Clone, Copy)]
pub(super) enum Form<'a> {
    Artifact,
    /// A digest by this algorithm (draft-ietf-cose-hash-envelope).
    HashEnvelope(Item<'a>),
    /// `CoseSignTool`'s `+cose-hash-v`: `[algorithm, digest, ? location, ? more]` (RFC 9054).
    HashStructure,
    /// Its older `+hash-sha256`: a digest by the algorithm of this name.
    NamedHash(&'a str),
}

impl<'a> Form<'a> {
    pub(super) fn of(statement: &Sign1<'a>) -> Self {
        let header = |field| statement.protected.get(field);
        if let Some(algorithm) = header(PAYLOAD_HASH).or(header(EARLY_PAYLOAD_HASH)) {
            return Self::HashEnvelope(algorithm);
        }
        let media_type = header(CONTENT_TYPE).and_then(|item| item.text().ok()).unwrap_or_default();
        // The tool appends its suffix even after parameters.
        let named = |suffix: &'a str| {
            let suffix = text::split(suffix, ";").map_or(suffix, |(own, _)| own).trim_ascii_end();
            let (start, name) = suffix.split_at_checked("hash-".len())?;
            let is_structure = suffix.eq_ignore_ascii_case("cose-hash-v");
            (start.eq_ignore_ascii_case("hash-").then_some(Self::NamedHash(name)))
                .or(is_structure.then_some(Self::HashStructure))
        };
        media_type.split('+').skip(1).find_map(named).unwrap_or(Self::Artifact)
    }

    /// The hash that the header names.
    pub(super) fn hash(self) -> Result<Option<Hash>> {
        match self {
            Self::Artifact | Self::HashStructure => Ok(None),
            Self::HashEnvelope(algorithm) => hash_numbered(algorithm).map(Some),
            Self::NamedHash(name) => {
                let known = HASHES.iter().find(|(_, own, _)| own.eq_ignore_ascii_case(name));
                known.map(|(.., hash)| Some(*hash)).ok_or_else(|| unknown_hash(&Quoted(name)))
            }
        }
    }

    /// What the artifact must equal: after this hash, or as it is.
    pub(super) fn expected(self, payload: &'a [u8]) -> Result<(Option<Hash>, &'a [u8])> {
        let (hash, expected) = match self {
            Self::HashStructure => match Item::parse(payload, "the COSE_Hash_V")?.array()?[..] {
                [algorithm, digest, ..] => (Some(hash_numbered(algorithm)?), digest.bytes()?),
                _ => bail!(Malformed, "the COSE_Hash_V has no digest"),
            },
            _ => (self.hash()?, payload),
        };
        ensure!(
            hash.is_none_or(|hash| hash.output_len() == expected.len()),
            Malformed,
            "the statement's digest has {} bytes, which does not suit its hash",
            expected.len()
        );
        Ok((hash, expected))
    }
}

/// The rules of a hash envelope's headers (draft-ietf-cose-hash-envelope, section 4).
pub(super) fn check_envelope(statement: &Sign1<'_>) -> Result<()> {
    let Sign1 { protected, unprotected, .. } = statement;
    for field in [PAYLOAD_HASH, ARTIFACT_TYPE, ARTIFACT_LOCATION] {
        let (name, label) = (field.1, field.label());
        ensure!(
            unprotected.get(field).is_none(),
            Malformed,
            "{name} (label {label}) is not protected"
        );
    }
    if protected.optional(PAYLOAD_HASH, Item::integer)?.is_some() {
        ensure!(
            protected.get(CONTENT_TYPE).or(unprotected.get(CONTENT_TYPE)).is_none(),
            Malformed,
            "a hash envelope must not have a content type (label 3)"
        );
        protected.optional(ARTIFACT_TYPE, Item::label)?;
        protected.optional(ARTIFACT_LOCATION, Item::text)?;
    }
    // A hash that we lack matters only once there is an artifact to hash.
    match statement.payload.map(|payload| Form::of(statement).expected(payload)) {
        Some(Err(error)) if error.kind() != ErrorKind::Unsupported => Err(error),
        _ => Ok(()),
    }
}

pub(super) fn hash_numbered(algorithm: Item<'_>) -> Result<Hash> {
    let number = algorithm.integer()?;
    let known = HASHES.iter().find(|(own, ..)| *own == number);
    known.map(|(.., hash)| *hash).ok_or_else(|| unknown_hash(&number))
}

fn unknown_hash(name: &dyn core::fmt::Display) -> Error {
    error!(Unsupported, "the hash {name} is not SHA-256, SHA-384 or SHA-512")
}
