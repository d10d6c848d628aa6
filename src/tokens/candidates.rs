//! One call's way through the offers of one header. However many offers an origin sends, they cost
//! one issuance, and each issuer one refetch and one wait for an answer that does not come.

use alloc::vec::IntoIter;

use super::{Failure, Offer};
use crate::prelude::*;

/// The offers that a call has yet to try.
pub struct Candidates {
    untried: IntoIter<Offer>,
    /// The issuers that did not answer.
    silent: Vec<String>,
    /// Those whose directory was fetched again.
    refetched: Vec<String>,
}

impl Candidates {
    /// Takes the offers in the order of preference.
    pub fn new(offers: Vec<Offer>) -> Self {
        Self { untried: offers.into_iter(), silent: Vec::new(), refetched: Vec::new() }
    }

    /// The offer to try now.
    pub fn take_next(&mut self) -> Option<Offer> {
        self.untried.find(|offer| !self.silent.contains(&offer.issuer.name))
    }

    /// What to fetch again before `offer` is judged, as the issuer may have added its key since.
    pub fn urls_to_refetch<'a>(&mut self, offer: &'a Offer) -> &'a [String] {
        let (urls, issuer) = (offer.cached_urls(), &offer.issuer.name);
        if urls.is_empty() || self.refetched.contains(issuer) || !offer.may_be_outdated() {
            return &[];
        }
        self.refetched.push(issuer.clone());
        urls
    }

    /// Whether the call goes on after `offer` has failed, before or after its token request.
    pub fn pass_over(&mut self, offer: &Offer, failure: Failure, was_requested: bool) -> bool {
        if failure.is_silence() {
            self.silent.push(offer.issuer.name.clone());
        }
        !was_requested && failure != Failure::Fatal
    }
}
