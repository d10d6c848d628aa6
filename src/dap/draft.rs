//! What differs between the DAP drafts.

use super::messages::Layout;
use super::vdaf_type::Parameter::{
    Bits, Buckets, ChunkLength, Length, Max, MaxWeight, Proofs, StringBits,
};
use super::vdaf_type::VdafType;
use crate::error::Quoted;
use crate::vdaf::{self, Kind};
use crate::{Result, bail, error, text};

/// One revision of draft-ietf-ppm-dap.
#[derive(Debug)]
pub struct Draft {
    /// The name that callers give, which also begins every HPKE `info`.
    pub name: &'static str,
    /// The VDAF draft that goes with it.
    pub vdaf: &'static vdaf::Draft,
    /// Its VDAFs, with their parameters in the order of a task configuration.
    pub vdaf_types: &'static [VdafType],
    /// How a report is written.
    pub layout: Layout,
    /// The task's configuration is part of the AAD, and its ID part of the VDAF's context.
    pub binds_task: bool,
    pub(super) keys: KeyRules,
    pub(super) upload: UploadRules,
    taskprov: Option<TaskprovDraft>,
}

/// The revision of the taskprov draft that goes with one of DAP.
#[derive(Clone, Copy, Debug)]
pub(super) enum TaskprovDraft {
    Wang05,
    Wang06,
    Ietf04,
}

/// How an aggregator serves its keys.
#[derive(Debug)]
pub(super) struct KeyRules {
    pub media_type: &'static str,
    /// The request may name the task.
    pub takes_task_id: bool,
}

/// How the Leader takes reports.
#[derive(Debug)]
pub(super) struct UploadRules {
    pub method: &'static str,
    /// Below the Leader's URL.
    pub path: &'static str,
    pub media_type: &'static str,
    /// A request holds any number of reports, and a success lists those that failed.
    pub is_batched: bool,
}

const DAP_01: Draft = Draft {
    name: "dap-01",
    vdaf: &vdaf::Draft::VDAF_01,
    vdaf_types: &[
        VdafType(Kind::Count, &[]),
        VdafType(Kind::Sum, &[Bits]),
        VdafType(Kind::Histogram, &[Buckets]),
    ],
    layout: Layout::Dap01,
    binds_task: false,
    keys: KeyRules { media_type: "application/dap-hpke-config", takes_task_id: true },
    upload: UploadRules {
        method: "POST",
        path: "upload",
        media_type: "application/dap-report",
        is_batched: false,
    },
    taskprov: None,
};

const DAP_07: Draft = Draft {
    name: "dap-07",
    vdaf: &vdaf::Draft::VDAF_07,
    vdaf_types: &[
        VdafType(Kind::Count, &[]),
        VdafType(Kind::Sum, &[Bits]),
        VdafType(Kind::SumVec, &[Bits, Length, ChunkLength]),
        VdafType(Kind::Histogram, &[Length, ChunkLength]),
        VdafType(Kind::Poplar1, &[StringBits]),
    ],
    layout: Layout::Dap07,
    keys: KeyRules { media_type: "application/dap-hpke-config-list", ..DAP_01.keys },
    upload: UploadRules { method: "PUT", path: "tasks/{task-id}/reports", ..DAP_01.upload },
    taskprov: Some(TaskprovDraft::Wang05),
    ..DAP_01
};

const DAP_09: Draft = Draft {
    name: "dap-09",
    vdaf: &vdaf::Draft::VDAF_08,
    vdaf_types: &[
        VdafType(Kind::Count, &[]),
        VdafType(Kind::Sum, &[Bits]),
        VdafType(Kind::SumVec, &[Length, Bits, ChunkLength]),
        VdafType(Kind::Histogram, &[Length, ChunkLength]),
        VdafType(Kind::Poplar1, &[StringBits]),
        VdafType(Kind::SumVecMultiproof, &[Length, Bits, ChunkLength, Proofs]),
    ],
    taskprov: Some(TaskprovDraft::Wang06),
    ..DAP_07
};

const DAP_18: Draft = Draft {
    name: "dap-18",
    vdaf: &vdaf::Draft::VDAF_18,
    vdaf_types: &[
        VdafType(Kind::Count, &[]),
        VdafType(Kind::Sum, &[Max]),
        VdafType(Kind::SumVec, &[Length, Max, ChunkLength]),
        VdafType(Kind::Histogram, &[Length, ChunkLength]),
        VdafType(Kind::MultihotCountVec, &[Length, ChunkLength, MaxWeight]),
        VdafType(Kind::L1BoundSum, &[Length, Max, ChunkLength]),
        VdafType(Kind::Poplar1, &[StringBits]),
    ],
    layout: Layout::Dap18,
    binds_task: true,
    keys: KeyRules {
        media_type: "application/ppm-dap;message=hpke-config-list",
        takes_task_id: false,
    },
    upload: UploadRules {
        method: "POST",
        media_type: "application/ppm-dap;message=upload-req",
        is_batched: true,
        ..DAP_09.upload
    },
    taskprov: Some(TaskprovDraft::Ietf04),
};

static DRAFTS: [Draft; 4] = [DAP_01, DAP_07, DAP_09, DAP_18];

impl Draft {
    /// Looks a draft up.
    pub fn named(name: &str) -> Result<&'static Self> {
        if let Some(draft) = DRAFTS.iter().find(|draft| draft.name == name) {
            return Ok(draft);
        }
        let known = text::list(&mut DRAFTS.iter().map(|draft| draft.name));
        if name.strip_prefix("dap-").is_some_and(|number| number.parse::<u64>().is_ok()) {
            bail!(Unsupported, "the draft {name} is not supported: use {known}");
        }
        bail!(InvalidArgument, "{} is not the name of a draft: use {known}", Quoted(name))
    }

    /// Looks one of this draft's VDAFs up.
    pub fn vdaf_type(&self, name: &str) -> Result<&'static VdafType> {
        self.vdaf_types.iter().find(|listed| listed.name() == name).ok_or_else(|| {
            let known = text::list(&mut self.vdaf_types.iter().map(VdafType::name));
            if Self::any_has_vdaf(name) {
                error!(Unsupported, "{} has no {name}: use {known}", self.name)
            } else {
                error!(InvalidArgument, "vdaf.type must be one of {known}")
            }
        })
    }

    /// Whether some draft has a VDAF of this name.
    pub fn any_has_vdaf(name: &str) -> bool {
        DRAFTS.iter().any(|draft| draft.vdaf_types.iter().any(|listed| listed.name() == name))
    }

    pub(super) fn taskprov(&self) -> Result<TaskprovDraft> {
        self.taskprov.ok_or_else(|| {
            error!(Unsupported, "{} has no task provisioning: use createTask", self.name)
        })
    }
}
