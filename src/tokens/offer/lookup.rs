//! What an offer fetches from its issuer. Every challenge begins at the same directory, and can only
//! make the client read on from there, so none can steer it past a list of keys.

use sha2::{Digest, Sha256};

use super::Offer;
use super::lookup_state::{Lookup, Wanted};
use crate::error::Quoted;
use crate::http::Request;
use crate::prelude::*;
use crate::tokens::directory::{Directory, Source};
use crate::tokens::type3::draft::DRAFT_01;
use crate::tokens::type3::name_key::NameKey;
use crate::tokens::{Document, Failure, Resolve, TokenType};
use crate::{Result, error};

impl Offer {
    /// Forgets all that was learnt, and begins at the issuer's directory.
    pub fn begin_lookup(&mut self) -> Result<()> {
        self.lookup = Lookup::default();
        if !self.is_configured() || self.lacks_name_key() {
            let urls = self.issuer.directory_urls()?;
            self.lookup.wanted = urls.into_iter().rev().map(Wanted::Directory).collect();
        }
        Ok(())
    }

    /// What to fetch and [learn](Self::learn) from next, if anything.
    pub fn wanted(&self) -> Option<Request> {
        let (url, accepted) = match self.lookup.wanted.last()? {
            Wanted::Directory(url) => {
                (url, "application/private-token-issuer-directory, application/json")
            }
            Wanted::NameKey(url) => (url, "application/issuer-name-key"),
        };
        Some(Request::get(url.as_str().into(), accepted))
    }

    /// Whether that is a name key, and not a directory.
    pub fn wants_name_key(&self) -> bool {
        matches!(self.lookup.wanted.last(), Some(Wanted::NameKey(_)))
    }

    /// Takes the answer to [`Self::wanted`]. It is `false` for the note of a failed request that
    /// this offer cannot [do without](Self::do_without), so that the request must be made again.
    pub fn learn(&mut self, document: &Document, resolve: Resolve) -> Result<bool> {
        if document.status == Document::UNANSWERED && !self.can_do_without(true) {
            return Ok(false);
        }
        let Lookup { wanted, directory, digest, has_gap, cached, absent } = &mut self.lookup;
        // An issuer that publishes no directory lists no keys.
        let may_have_none = self.issuer.request_url.is_some() && !*has_gap;
        match (wanted.last(), document.status) {
            (_, Document::UNANSWERED) => *has_gap = true,
            (Some(Wanted::NameKey(_)), 200..300) => {
                directory
                    .name_keys
                    .push(NameKey { draft: &DRAFT_01, bytes: document.body.clone() });
            }
            (Some(Wanted::Directory(url)), 200..300) => {
                let needs_keys = self.issuer.pinned_keys.is_none();
                let source = Source { issuer_name: &self.issuer.name, url, needs_keys };
                directory.absorb(Directory::parse(document, &source, resolve)?);
                digest.get_or_insert_with(|| digest_of(directory));
            }
            (Some(Wanted::Directory(_)), 404)
                if wanted.len() > 1 || digest.is_some() || may_have_none => {}
            (_, status) => {
                let error =
                    error!(Rejected, "{} answered with status {status}", Quoted(&document.url));
                return Err(error.with_answer(status, None).with_retry_after(document.retry_after));
            }
        }
        if document.is_cached {
            note_last(wanted, cached);
        }
        if !(200..300).contains(&document.status) {
            note_last(wanted, absent);
        }
        self.advance();
        Ok(true)
    }

    /// Goes on without what is wanted, if that is safe after this failure to get it.
    pub fn do_without(&mut self, failure: Failure) -> bool {
        let is_issuers = failure.is_silence() || failure.is_bad_answer();
        let can = is_issuers && self.can_do_without(failure.may_be_absence());
        if can {
            self.lookup.has_gap = true;
            self.advance();
        }
        can
    }

    /// The answers to forget when a failure ends the lookup. Once the issuer is mended, nothing of
    /// its fault may linger.
    pub fn urls_to_forget(&self, failure: Failure) -> Vec<String> {
        if !failure.is_bad_answer() {
            return Vec::new();
        }
        let mut urls = self.lookup.absent.clone();
        note_last(&self.lookup.wanted, &mut urls);
        urls
    }

    /// What to fetch again after a failed issuance. That is done at once, and not at the next
    /// redemption, which the issuer is not to see.
    pub fn urls_to_refetch(&self, failure: Failure) -> &[String] {
        if failure.suggests_old_directory() { self.cached_urls() } else { &[] }
    }

    /// Changes whenever the issuer's keys do, and with nothing that a challenge says.
    pub fn directory_digest(&self) -> [u8; 32] {
        self.lookup.digest.unwrap_or_default()
    }

    pub(in crate::tokens) fn cached_urls(&self) -> &[String] {
        &self.lookup.cached
    }

    fn can_do_without(&self, may_be_absent: bool) -> bool {
        let Lookup { wanted, digest, .. } = &self.lookup;
        let is_spare_check = self.is_configured() && self.challenge.name_key.is_some();
        let is_older_directory = digest.is_some() && !self.wants_name_key();
        // An issuer of draft -01 knows nothing of the RFC's path.
        let may_be_draft_01 = may_be_absent && digest.is_none() && wanted.len() > 1;
        // Only the search for a name key goes on past a directory, or reads one that pins replace.
        self.token_type() == TokenType::RateLimited
            && (is_spare_check || is_older_directory || may_be_draft_01)
    }

    fn advance(&mut self) {
        let (was_directory, lacks_name_key) = (!self.wants_name_key(), self.lacks_name_key());
        let Lookup { wanted, directory, digest, .. } = &mut self.lookup;
        wanted.pop();
        if digest.is_some() && !lacks_name_key {
            wanted.clear();
        } else if was_directory {
            wanted.extend(directory.name_key_url.clone().map(Wanted::NameKey));
        }
    }

    /// Whether the caller gave all that an issuance needs.
    pub(super) fn is_configured(&self) -> bool {
        self.issuer.request_url.is_some() && self.issuer.pinned_keys.is_some()
    }
}

fn note_last(wanted: &[Wanted], urls: &mut Vec<String>) {
    if let Some(Wanted::Directory(url) | Wanted::NameKey(url)) = wanted.last() {
        urls.push(url.as_str().into());
    }
}

fn digest_of(directory: &Directory) -> [u8; 32] {
    let token_keys = directory.keys.iter().flatten().map(|key| &key.bytes);
    let keys = token_keys.chain(directory.name_keys.iter().map(|key| &key.bytes));
    // Combined so that their order does not count.
    keys.map(Sha256::digest)
        .fold([0; 32], |sum, key| core::array::from_fn(|at| sum[at].wrapping_add(key[at])))
}
