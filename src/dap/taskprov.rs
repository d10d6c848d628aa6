//! In-band task provisioning (draft-wang-ppm-dap-taskprov-06, section 3).

use sha2::{Digest, Sha256};

use super::messages::{Id, TaskId, Time};
use super::{TaskParameters, VdafConfig};
use crate::bounded::{Positive16, Positive32};
use crate::codec::Writer;
use crate::vdaf::Circuit;
use crate::{Result, ensure, text};

const DP_MECHANISM_NONE: u8 = 1;
/// From the private range, as Janus and Daphne use it.
const SUM_VEC_MULTIPROOF_ID: u32 = 0xffff_1003;

/// All that an aggregator needs to set a task up.
#[derive(Clone, Debug)]
pub struct TaskConfig {
    /// What clients need too.
    pub parameters: TaskParameters,
    /// From 1 to 255 bytes of the Author's choosing.
    pub info: Vec<u8>,
    /// The fewest reports in a batch.
    pub min_batch_size: Positive32,
    /// How reports are grouped.
    pub batch_mode: BatchMode,
    /// How often a batch may be collected.
    pub max_batch_query_count: Positive16,
    /// When uploads end.
    pub expiration: Time,
}

/// The draft's query type.
#[derive(Clone, Copy, Debug)]
pub enum BatchMode {
    /// `time_interval`.
    TimeInterval,
    /// `fixed_size`.
    LeaderSelected {
        /// The most reports in a batch, if there is a limit.
        max_batch_size: Option<Positive32>,
    },
}

/// The bytes of a [`TaskConfig`], from which its header and its ID follow.
pub struct EncodedTaskConfig(Vec<u8>);

impl TaskConfig {
    /// Writes `info<1..2^8-1>, leader, helper, query_config, expiration u64, vdaf_config`.
    pub fn encode(&self) -> Result<EncodedTaskConfig> {
        let length = self.info.len();
        ensure!(
            (1..=255).contains(&length),
            InvalidArgument,
            "info must take from 1 to 255 bytes, not {length}"
        );
        let mut out = Vec::new();
        out.put_opaque::<1>("info", &self.info)?;
        out.put_opaque::<2>("leader", self.parameters.leader.as_str().as_bytes())?;
        out.put_opaque::<2>("helper", self.parameters.helper.as_str().as_bytes())?;
        out.put_opaque::<2>("the query config", &self.query_config()?)?;
        out.put(self.expiration.0.to_be_bytes());
        out.put_opaque::<2>("the VDAF config", &self.vdaf_config()?)?;
        Ok(EncodedTaskConfig(out))
    }

    fn query_config(&self) -> Result<Vec<u8>> {
        let least = self.min_batch_size;
        let mut out = Vec::new();
        out.put(self.parameters.time_precision.to_be_bytes::<8>());
        out.put(self.max_batch_query_count.to_be_bytes::<2>());
        out.put(least.to_be_bytes::<4>());
        match self.batch_mode {
            BatchMode::TimeInterval => out.push(1),
            BatchMode::LeaderSelected { max_batch_size } => {
                ensure!(
                    max_batch_size.is_none_or(|most| most >= least),
                    InvalidArgument,
                    "batchMode.maxBatchSize must be at least minBatchSize, which is {least}"
                );
                out.push(2);
                out.put(max_batch_size.map_or([0; 4], Positive32::to_be_bytes));
            }
        }
        Ok(out)
    }

    fn vdaf_config(&self) -> Result<Vec<u8>> {
        let draft = self.parameters.draft.vdaf;
        let mut out = Vec::new();
        out.put_opaque::<2>("the DP config", &[DP_MECHANISM_NONE])?;
        match self.parameters.vdaf {
            VdafConfig::Prio3(circuit) => {
                out.put(draft.prio3_id(circuit).to_be_bytes());
                put_circuit(&mut out, circuit);
            }
            VdafConfig::Poplar1 { bits } => {
                out.put(draft.poplar1.to_be_bytes());
                out.put(bits.to_be_bytes::<2>());
            }
            VdafConfig::SumVecMultiproof { length, bits, chunk_length, proofs } => {
                out.put(SUM_VEC_MULTIPROOF_ID.to_be_bytes());
                put_circuit(&mut out, Circuit::SumVec { length, bits, chunk_length });
                out.put(proofs.to_be_bytes::<1>());
            }
        }
        Ok(out)
    }
}

impl EncodedTaskConfig {
    /// The bytes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The value of the `dap-taskprov` header.
    pub fn header(&self) -> String {
        text::to_base64url(&self.0)
    }

    /// The task's ID (section 3.1).
    pub fn task_id(&self) -> TaskId {
        Id(Sha256::digest(&self.0).into())
    }
}

fn put_circuit(out: &mut Vec<u8>, circuit: Circuit) {
    match circuit {
        Circuit::Count => {}
        Circuit::Sum { bits } => out.put(bits.to_be_bytes::<1>()),
        Circuit::SumVec { length, bits, chunk_length } => {
            out.put(length.to_be_bytes::<4>());
            out.put(bits.to_be_bytes::<1>());
            out.put(chunk_length.to_be_bytes::<4>());
        }
        Circuit::Histogram { length, chunk_length } => {
            out.put(length.to_be_bytes::<4>());
            out.put(chunk_length.to_be_bytes::<4>());
        }
    }
}
