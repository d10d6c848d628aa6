//! The kinds of receipt.

/// The formats that are supported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// COSE, with CCF's tree.
    Ccf,
    /// JSON, with CCF's tree.
    CcfJson,
    /// COSE, with the tree of RFC 9162.
    Rfc9162,
}

impl Format {
    /// The value of `VerifiedReceipt.format`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ccf => "ccf",
            Self::CcfJson => "ccf-json",
            Self::Rfc9162 => "rfc9162",
        }
    }
}
