//! In-band task provisioning: a task's configuration, and the header and ID that follow from it.

mod fields;
mod policy;
mod task_configuration;
mod wang;

pub use self::policy::Policy;
use super::draft::TaskprovDraft;
use super::messages::{Id, TaskId};
use super::{Draft, TaskParameters};
use crate::bounded::Positive32;
use crate::codec::Reader;
use crate::hash::sha256;
use crate::prelude::*;
use crate::{Result, error, text};

/// The header that advertises a task.
pub(super) const HEADER: &str = "dap-taskprov";

/// One revision of the taskprov draft.
#[derive(Debug)]
pub(super) struct Taskprov {
    write: fn(&TaskConfig, &mut Vec<u8>) -> Result<()>,
    read: fn(&'static Draft, &mut Reader<'_>) -> Result<TaskConfig>,
    /// The hash of this goes before the configuration in the task's ID.
    id_salt: Option<&'static str>,
    /// The header is a structured field's byte sequence (RFC 9651), and not bare base64url.
    structured_header: bool,
    /// The type of the empty extension that both shares carry.
    pub extension: Option<u16>,
}

/// draft-wang-ppm-dap-taskprov-05.
const WANG_05: Taskprov = Taskprov {
    write: wang::write_05,
    read: wang::read_05,
    id_salt: None,
    structured_header: false,
    extension: Some(0xff00),
};

/// draft-wang-ppm-dap-taskprov-06.
const WANG_06: Taskprov = Taskprov { write: wang::write_06, read: wang::read_06, ..WANG_05 };

/// The editors' copy of draft-ietf-ppm-dap-taskprov-04, which carries DAP's own configuration.
const IETF_04: Taskprov = Taskprov {
    write: task_configuration::write,
    read: task_configuration::read,
    id_salt: Some("dap-taskprov task id"),
    structured_header: true,
    extension: None,
};

impl Taskprov {
    pub(super) fn of(draft: &Draft) -> Result<&'static Self> {
        Ok(match draft.taskprov()? {
            TaskprovDraft::Wang05 => &WANG_05,
            TaskprovDraft::Wang06 => &WANG_06,
            TaskprovDraft::Ietf04 => &IETF_04,
        })
    }
}

/// All that an aggregator needs to set a task up.
#[derive(Clone, Debug)]
pub struct TaskConfig {
    /// What clients need too.
    pub parameters: TaskParameters,
    /// From 1 to 255 bytes of the Author's choosing.
    pub info: Vec<u8>,
    /// The fewest reports in a batch.
    pub min_batch_size: u64,
    /// How reports are grouped.
    pub batch_mode: BatchMode,
    /// How often a batch may be collected, in the drafts that count that.
    pub max_batch_query_count: Option<u16>,
}

/// The earlier drafts' query type.
#[derive(Clone, Copy, Debug)]
pub enum BatchMode {
    /// `time_interval`.
    TimeInterval,
    /// `leader_selected`, which was `fixed_size`.
    LeaderSelected {
        /// The most reports in a batch, if there is a limit.
        max_batch_size: Option<Positive32>,
    },
}

/// When uploads carry the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advertise {
    /// As taskprov-05 and -06 demand.
    Always,
    /// After the Leader has answered `unrecognizedTask`.
    OnDemand,
    /// The Leader learns of the task in another way.
    Never,
}

/// The bytes of a [`TaskConfig`]. They are kept as received, since the task's ID is their hash.
pub struct EncodedTaskConfig {
    draft: &'static Draft,
    taskprov: &'static Taskprov,
    bytes: Vec<u8>,
}

impl TaskConfig {
    /// Writes the layout that goes with the task's draft.
    pub fn encode(&self) -> Result<EncodedTaskConfig> {
        let mut encoded = EncodedTaskConfig::from_bytes(self.parameters.draft, Vec::new())?;
        (encoded.taskprov.write)(self, &mut encoded.bytes)?;
        Ok(encoded)
    }
}

impl EncodedTaskConfig {
    /// Fails if `draft` has no task provisioning. The bytes are not judged.
    pub fn from_bytes(draft: &'static Draft, bytes: Vec<u8>) -> Result<Self> {
        Ok(Self { draft, taskprov: Taskprov::of(draft)?, bytes })
    }

    /// Reads a header in either form, as peers of one draft differ.
    pub fn from_header(draft: &'static Draft, header: &str) -> Result<Self> {
        let header = header.trim();
        let bytes = match text::split(header.strip_prefix(':').unwrap_or_default(), ":") {
            Some((base64, rest)) if rest.is_empty() || rest.starts_with(';') => {
                text::from_base64(base64)
            }
            _ => text::from_base64url(header),
        };
        let unreadable = || error!(Malformed, "the {HEADER} header is not base64url or :base64:");
        Self::from_bytes(draft, bytes.ok_or_else(unreadable)?)
    }

    /// Fails with `Unsupported` for a parameter that we do not know.
    pub fn decode(&self) -> Result<TaskConfig> {
        let read = |reader: &mut Reader<'_>| (self.taskprov.read)(self.draft, reader);
        Reader::read_all(&self.bytes, "the task configuration", read)
            .map_err(|error| error.within(&format_args!("read as {}", self.draft.name)))
    }

    /// The bytes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The value of the `dap-taskprov` header.
    pub fn header(&self) -> String {
        if self.taskprov.structured_header {
            text::to_byte_sequence(&self.bytes)
        } else {
            text::to_base64url(&self.bytes)
        }
    }

    /// The task's ID.
    pub fn task_id(&self) -> TaskId {
        let salt = self.taskprov.id_salt.map(|salt| sha256(&[salt.as_bytes()]));
        Id(sha256(&[salt.as_slice().as_flattened(), &self.bytes]))
    }
}
