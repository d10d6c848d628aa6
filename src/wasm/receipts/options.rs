//! Reads the files, keys and subjects that the caller gives.

use js_sys::{Array, JSON};

use crate::prelude::*;
use crate::receipts::{Digest, File, KeySet, Statement, Subject, application_claims_digest};
use crate::signature::Verifier;
use crate::wasm::input::{Input, member};
use crate::{Error, Result, ensure, error, text};

pub const SUBJECTS: [&str; 5] = ["statement", "claimDigest", "claims", "entry", "olderRoot"];

/// How deep lists of keys may nest, which also ends a list that contains itself.
const MAX_KEY_DEPTH: u8 = 4;
const MAX_KEY_FILE_BYTES: u32 = 1 << 22;

pub enum OwnedSubject {
    Digest(Digest),
    Entry(Vec<u8>),
    OlderRoot(Digest),
    Any,
}

/// The caller's files of keys, copied and not yet read.
pub struct KeyFiles {
    whole: Input,
    files: Vec<KeyFile>,
}

struct KeyFile {
    input: Input,
    issuer: Option<String>,
    bytes: Vec<u8>,
}

impl OwnedSubject {
    /// `None` if the options have none.
    pub fn read(options: &Input) -> Result<Option<Self>> {
        let mut given = SUBJECTS.into_iter().filter(|name| options.has(name));
        match (given.next(), given.next()) {
            (None, _) => Ok(None),
            (Some(name), None) => Self::named(name, &options.get(name)?).map(Some),
            (Some(_), Some(_)) => Err(not_one_subject()),
        }
    }

    pub fn borrow(&self) -> Subject<'_> {
        match self {
            Self::Digest(digest) => Subject::Digest(digest),
            Self::Entry(entry) => Subject::Entry(entry),
            Self::OlderRoot(root) => Subject::OlderRoot(root),
            Self::Any => Subject::Any,
        }
    }

    fn named(name: &str, input: &Input) -> Result<Self> {
        Ok(match name {
            "statement" => Self::Digest(Statement::read(&read(&file(input)?, name)?)?.digest()?),
            "claims" => {
                Self::Digest(input.blame(application_claims_digest(&read(&file(input)?, name)?))?)
            }
            "entry" => Self::Entry(input.bytes()?),
            "olderRoot" => Self::OlderRoot(digest(input, "32 bytes or 64 hex digits")?),
            _ if input.value() == "any" => Self::Any,
            _ => Self::Digest(digest(input, "32 bytes, 64 hex digits or \"any\"")?),
        })
    }
}

impl KeyFiles {
    pub async fn into_set(self, verifier: &impl Verifier) -> Result<KeySet> {
        let mut set = KeySet::default();
        for KeyFile { input, issuer, bytes } in &self.files {
            let file = input.blame(File::read(bytes))?;
            input.blame(set.add(&file, issuer.as_deref(), verifier).await)?;
        }
        self.whole.blame(set.require_some())
    }

    fn add(&mut self, keys: &Input, issuer: Option<&str>, depth_left: u8) -> Result<()> {
        ensure!(depth_left > 0, TooLarge, "lists of keys nest more than {MAX_KEY_DEPTH} deep");
        // An issuer's empty list goes on as a file, so that no other key vouches for that issuer.
        if Array::is_array(keys.value()) && (issuer.is_none() || !keys.items()?.is_empty()) {
            return keys
                .items()?
                .iter()
                .try_for_each(|item| self.add(item, issuer, depth_left - 1));
        }
        // Keys by issuer are JSON like any other, unless they are bytes.
        let names = if keys.is_bytes() || issuer.is_some() { None } else { keys.keys().ok() };
        let names = names.unwrap_or_default();
        if names.iter().any(|name| keys.get(name).is_ok_and(|member| holds_bytes(&member))) {
            return names
                .iter()
                .try_for_each(|name| self.add(&keys.get(name)?, Some(name), depth_left));
        }
        self.files.push(KeyFile {
            input: keys.clone(),
            issuer: issuer.map(String::from),
            bytes: file(keys.within(MAX_KEY_FILE_BYTES)?)?,
        });
        Ok(())
    }
}

pub fn keys(keys: &Input) -> Result<KeyFiles> {
    let mut files = KeyFiles { whole: keys.clone(), files: Vec::new() };
    files.add(keys, None, MAX_KEY_DEPTH + 1)?;
    Ok(files)
}

/// A file's bytes, from those, its text or its parsed JSON.
pub fn file(file: &Input) -> Result<Vec<u8>> {
    let json = || {
        let text = file.value().is_object().then(|| JSON::stringify(file.value()).ok())??;
        // A promise, a response or a blob has no members, and is a mistake of another kind.
        text.as_string().filter(|text| text != "{}").map(String::into_bytes)
    };
    let bytes = file.bytes_or(|text| Some(text.into()))?.or_else(json);
    bytes.ok_or_else(|| file.must_be(&"a file's bytes, its text or its parsed JSON"))
}

/// Decides what a file is, and names it in any error.
pub fn read<'a>(bytes: &'a [u8], name: &str) -> Result<File<'a>> {
    File::read(bytes).map_err(|error| error.within(&name))
}

pub fn authors(list: &Input) -> Result<Vec<String>> {
    let authors = list.each(|author| {
        let identifier = Some(author.string()?).filter(|text| text.starts_with("did:x509:"));
        identifier.ok_or_else(|| author.must_be(&"an identifier that begins with did:x509:"))
    })?;
    if authors.is_empty() { Err(list.must_be(&"one identifier or more")) } else { Ok(authors) }
}

/// Only checks the type: the glue reads it piece by piece.
pub fn artifact(artifact: &Input) -> Result<()> {
    let can = |name| artifact.get(name).is_ok_and(|method| method.value().is_function());
    // jsdom's has no stream.
    let is_blob = can("stream") || can("slice") && member(artifact.value(), "size").is_some();
    (is_blob || artifact.is_bytes())
        .then_some(())
        .ok_or_else(|| artifact.must_be(&"bytes or a Blob"))
}

pub fn not_one_subject() -> Error {
    let names = SUBJECTS.join(", ");
    error!(InvalidArgument, "give exactly one of {names}, to say what the receipt must be for")
}

fn digest(input: &Input, expected: &str) -> Result<Digest> {
    let bytes = input.bytes_or(|hex| text::from_hex(hex.trim()))?;
    bytes.and_then(|bytes| bytes.try_into().ok()).ok_or_else(|| input.must_be(&expected))
}

fn holds_bytes(member: &Input) -> bool {
    member.is_bytes() || member.items().is_ok_and(|items| items.iter().any(Input::is_bytes))
}
