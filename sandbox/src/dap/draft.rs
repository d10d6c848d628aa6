//! The DAP drafts, as far as a server tells them apart by name.

use veilkit::{Result, error};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Draft {
    Dap01,
    Dap07,
    Dap09,
    Dap18,
}

impl Draft {
    pub fn named(name: &str) -> Result<Self> {
        let found = [Self::Dap01, Self::Dap07, Self::Dap09, Self::Dap18]
            .into_iter()
            .find(|draft| draft.name() == name);
        found.ok_or_else(|| error!(Unsupported, "the sandbox does not speak the draft {name}"))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Dap01 => "dap-01",
            Self::Dap07 => "dap-07",
            Self::Dap09 => "dap-09",
            Self::Dap18 => "dap-18",
        }
    }

    pub fn keys_media_type(self) -> &'static str {
        match self {
            Self::Dap01 => "application/dap-hpke-config",
            Self::Dap07 | Self::Dap09 => "application/dap-hpke-config-list",
            Self::Dap18 => "application/ppm-dap;message=hpke-config-list",
        }
    }

    /// The method and the media type.
    pub fn upload(self) -> (&'static str, &'static str) {
        match self {
            Self::Dap01 => ("POST", "application/dap-report"),
            Self::Dap07 | Self::Dap09 => ("PUT", "application/dap-report"),
            Self::Dap18 => ("POST", "application/ppm-dap;message=upload-req"),
        }
    }

    /// The problem type for a message that cannot be read.
    pub fn invalid_message(self) -> &'static str {
        if self == Self::Dap01 { "unrecognizedMessage" } else { "invalidMessage" }
    }
}
