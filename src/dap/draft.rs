//! What differs between the DAP drafts.

use crate::error::Quoted;
use crate::{Result, bail, vdaf};

/// One revision of draft-ietf-ppm-dap.
#[derive(Debug, PartialEq, Eq)]
pub struct Draft {
    /// The name that callers give, which also begins every HPKE `info`.
    pub name: &'static str,
    /// The VDAF draft that goes with it.
    pub vdaf: &'static vdaf::Draft,
    /// The media type of an aggregator's keys.
    pub(super) keys_media_type: &'static str,
    /// The method of an upload.
    pub(super) upload_method: &'static str,
    /// The media type of an upload.
    pub(super) upload_media_type: &'static str,
}

static DRAFTS: [Draft; 1] = [Draft {
    name: "dap-09",
    vdaf: &vdaf::Draft::VDAF_08,
    keys_media_type: "application/dap-hpke-config-list",
    upload_method: "PUT",
    upload_media_type: "application/dap-report",
}];

impl Draft {
    /// Looks a draft up.
    pub fn named(name: &str) -> Result<&'static Self> {
        if let Some(draft) = DRAFTS.iter().find(|draft| draft.name == name) {
            return Ok(draft);
        }
        let known = DRAFTS.each_ref().map(|draft| draft.name).join(", ");
        if name.strip_prefix("dap-").is_some_and(|number| number.parse::<u8>().is_ok()) {
            bail!(Unsupported, "the draft {name} is not supported: use {known}");
        }
        bail!(InvalidArgument, "{} is not the name of a draft: use {known}", Quoted(name))
    }
}
