//! The one error type, which JavaScript sees as `VeilkitError`.

use core::fmt::{self, Display, Write};
use core::time::Duration;

use crate::prelude::*;

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// A failure: a kind for programs, and a message for people that never holds a secret.
///
/// It is one pointer, since every `?` that moves a larger error is code to download.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    status: Option<u16>,
    problem: Option<String>,
    retry_after_seconds: Option<u32>,
}

/// Whose fault a failure is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The caller's mistake.
    InvalidArgument,
    /// Bytes or text that cannot be read.
    Malformed,
    /// Well formed, but of a type, suite or algorithm that we lack.
    Unsupported,
    /// Past a documented limit.
    TooLarge,
    /// A server said no.
    Rejected,
    /// This client has had all its tokens.
    RateLimited,
    /// Going on would break the caller's policy or a protocol's.
    Policy,
    /// None of the caller's keys is the signer's.
    UnknownKey,
    /// A signature or proof is wrong.
    VerificationFailed,
    /// A sound receipt, but for something else.
    ClaimMismatch,
    /// What was stored cannot be used.
    Storage,
    /// A fault of ours or of the platform.
    Internal,
}

impl Error {
    /// Makes an error. The [`error!`](crate::error!) macro is shorter.
    #[cold]
    #[inline(never)]
    pub fn new(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        Self(Box::new(Details {
            kind,
            message: alloc::fmt::format(message),
            status: None,
            problem: None,
            retry_after_seconds: None,
        }))
    }

    /// Whose fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Changes one kind into another, where a check that is shared found someone else's fault.
    #[must_use]
    pub fn recast(mut self, from: ErrorKind, to: ErrorKind) -> Self {
        if self.0.kind == from {
            self.0.kind = to;
        }
        self
    }

    /// Puts the name of what was being read before the message.
    #[must_use]
    #[inline(never)]
    pub fn within(mut self, subject: &dyn Display) -> Self {
        self.0.message = format!("{subject}: {}", self.0.message);
        self
    }

    /// Adds what the server that refused said.
    #[must_use]
    pub fn with_answer(mut self, status: u16, problem: Option<String>) -> Self {
        (self.0.status, self.0.problem) = (Some(status), problem);
        self
    }

    /// Adds how long the server asked us to wait, if it did.
    #[must_use]
    pub fn with_retry_after(mut self, wait: Option<Duration>) -> Self {
        let rounded_up =
            |wait: Duration| wait.as_secs().saturating_add((wait.subsec_nanos() > 0).into());
        self.0.retry_after_seconds =
            wait.map(|wait| rounded_up(wait).try_into().unwrap_or(u32::MAX));
        self
    }

    /// How long the server asked us to wait.
    pub fn retry_after_seconds(&self) -> Option<u32> {
        self.0.retry_after_seconds
    }

    /// The HTTP status, if it was a server that refused.
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// The last part of a DAP problem type.
    pub fn problem(&self) -> Option<&str> {
        self.0.problem.as_deref()
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl core::error::Error for Error {}

impl ErrorKind {
    /// The value of `VeilkitError.code`.
    pub fn code(self) -> &'static str {
        match self {
            Self::InvalidArgument => "invalidArgument",
            Self::Malformed => "malformed",
            Self::Unsupported => "unsupported",
            Self::TooLarge => "tooLarge",
            Self::Rejected => "rejected",
            Self::RateLimited => "rateLimited",
            Self::Policy => "policy",
            Self::UnknownKey => "unknownKey",
            Self::VerificationFailed => "verificationFailed",
            Self::ClaimMismatch => "claimMismatch",
            Self::Storage => "storage",
            Self::Internal => "internal",
        }
    }
}

/// Shows a stranger's text in a message: in quotes, cut short, and with nothing that could end the
/// quotes, start a line, or steer a terminal or the direction of writing.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MAX_CHARS: usize = 200;
        let mut chars = self.0.chars();
        f.write_char('"')?;
        for c in chars.by_ref().take(MAX_CHARS) {
            if matches!(c, '"' | '\\') {
                f.write_char('\\')?;
            }
            let is_layout = matches!(
                c,
                '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
            );
            f.write_char(if c.is_control() || is_layout { ' ' } else { c })?;
        }
        f.write_str(if chars.next().is_some() { "…\"" } else { "\"" })
    }
}

/// Makes an [`Error`] from the name of a kind and a format string.
#[macro_export]
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+))
    };
}

/// Returns an [`error!`].
#[macro_export]
macro_rules! bail {
    ($($error:tt)+) => {
        return Err($crate::error!($($error)+).into())
    };
}

/// Returns an [`error!`] unless the condition holds.
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        if !$condition {
            $crate::bail!($($error)+);
        }
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_text_is_short_and_on_one_line() {
        assert_eq!(Quoted("a\nb\x1b").to_string(), "\"a b \"");
        assert_eq!(Quoted("a\"\\\u{202e}\u{2028}").to_string(), r#""a\"\\  ""#);
        assert_eq!(Quoted(&"é".repeat(500)).to_string(), format!("\"{}…\"", "é".repeat(200)));
    }
}
