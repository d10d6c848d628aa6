//! What differs between the ARC drafts. Nothing on the wire says which is in use.

use crate::error::Quoted;
use crate::{Result, error};

/// One variant of the scheme. Each rejects the others' proofs.
#[derive(Debug, PartialEq, Eq)]
pub struct Profile {
    /// The name that callers give.
    pub name: &'static str,
    /// A range proof stands in for the nonce, which is then a counter.
    pub hides_nonce: bool,
    pub(super) transcript: Transcript,
}

/// How a proof's challenge is derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Transcript {
    /// `HashToScalar` of the points alone. Responses take the secret off the mask.
    Points,
    /// SHAKE128 of the label and the statement, each behind its length.
    PrefixedLabel,
    /// SHAKE128 of a hash of the label, and the statement.
    HashedLabel,
}

static PROFILES: [Profile; 3] = [
    Profile { name: "yun-00", hides_nonce: false, transcript: Transcript::Points },
    Profile { name: "ietf-01", hides_nonce: true, transcript: Transcript::PrefixedLabel },
    Profile { name: "ietf-01-fs02", hides_nonce: true, transcript: Transcript::HashedLabel },
];

impl Profile {
    /// Every profile, the default first.
    pub fn all() -> &'static [Self; 3] {
        &PROFILES
    }

    /// Looks a profile up.
    pub fn named(name: &str) -> Result<&'static Self> {
        PROFILES.iter().find(|profile| profile.name == name).ok_or_else(|| {
            let known = PROFILES.each_ref().map(|profile| profile.name).join(", ");
            error!(InvalidArgument, "{} is not an ARC profile: use {known}", Quoted(name))
        })
    }
}
