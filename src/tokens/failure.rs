//! Why a step failed, as far as the next step depends on it.

/// What the host caught.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// A request got no answer. To a page, one without CORS headers looks the same.
    Unreachable,
    /// A request got none in time.
    TimedOut,
    /// The issuer said no.
    Rejected {
        /// The HTTP status.
        status: u16,
        /// Whether it sent `Retry-After`.
        asks_to_wait: bool,
    },
    /// The issuer's proof or signature does not hold.
    WrongSignature,
    /// Something cannot be read, or must not be used.
    Unusable,
    /// Any other error of ours, such as a limit that is reached or a store that fails.
    Other,
    /// A bug, or an exception from the caller's own code.
    Fatal,
}

impl Failure {
    pub(super) fn is_silence(self) -> bool {
        matches!(self, Self::Unreachable | Self::TimedOut)
    }

    pub(super) fn is_bad_answer(self) -> bool {
        matches!(self, Self::Rejected { .. } | Self::Unusable)
    }

    /// Whether it may be a 404 in disguise. Some file servers answer 403 for what they lack.
    pub(super) fn may_be_absence(self) -> bool {
        self.is_silence() || matches!(self, Self::Rejected { status: 403 | 410, .. })
    }

    /// Whether an issuance may have failed for an old key or URL (RFC 9578, section 4). An issuer
    /// that is slow, or that asks to be left alone, is not asked for more.
    pub(super) fn suggests_old_directory(self) -> bool {
        matches!(
            self,
            Self::Unreachable | Self::WrongSignature | Self::Rejected { asks_to_wait: false, .. }
        )
    }
}
