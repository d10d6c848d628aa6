//! An issuer's `batch` option.

use super::TokenType;
use crate::bounded::Bounded;
use crate::error::Quoted;
use crate::{Result, error};

/// How many tokens one request asks for.
pub type BatchSize = Bounded<1, 1000>;

/// How an issuer takes several tokens in one request. Nothing on the wire tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Batch {
    /// The framing.
    pub form: Form,
    /// Always the same, since asking for as many as are missing would tell how many were spent.
    pub size: BatchSize,
}

/// The framing of a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Whole requests side by side, each with an answer of its own.
    Generic,
    /// Elements of a VOPRF, with one proof for all.
    Amortized,
    /// The same as in draft -02, and in base64url.
    Kagi,
}

impl Form {
    pub(super) const ALL: [(Self, &str); 3] =
        [(Self::Generic, "generic"), (Self::Amortized, "amortized"), (Self::Kagi, "kagi")];

    /// Looks a form up.
    pub fn named(name: &str) -> Result<Self> {
        let known = Self::ALL.iter().find(|(_, known)| *known == name).map(|&(form, _)| form);
        known.ok_or_else(|| {
            error!(InvalidArgument, "{} is not a form: use generic, amortized, kagi", Quoted(name))
        })
    }

    /// Whether tokens of a type can be asked for in this form.
    pub(super) fn carries(self, token_type: TokenType) -> bool {
        self == Self::Generic || token_type.is_voprf()
    }
}

impl Batch {
    /// Kagi's form is the only one that its issuer knows, so even one token goes in that.
    pub(super) const KAGI_SINGLE: Self = Self { form: Form::Kagi, size: BatchSize::MIN };
}
