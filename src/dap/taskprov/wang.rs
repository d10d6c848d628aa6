//! The `TaskConfig` of draft-wang-ppm-dap-taskprov (section 3).
//!
//! Its revisions -05 and -06 hold the same values, and put their lengths in different places:
//!
//! ```text
//! -05  parties, mode u8, limits, <mode's>,   expiration u64,  dp u8, <>, vdaf u32, <vdaf's>
//! -06  parties, <limits, mode u8, mode's>,   expiration u64,  <<dp u8>,  vdaf u32, vdaf's>
//! ```
//!
//! `<…>` is behind a `u16` length. `limits` is `precision u64, query_count u16, min_batch_size u32`.

use super::fields::{Parties, read_time_precision};
use super::{BatchMode, TaskConfig};
use crate::bounded::Positive32;
use crate::codec::{Reader, Writer};
use crate::dap::messages::Time;
use crate::dap::vdaf_config::VdafConfig;
use crate::dap::{Draft, Lifetime, TaskParameters};
use crate::prelude::*;
use crate::{Result, ensure, error};

const DP_MECHANISM_NONE: u8 = 1;
const LIMITS_SIZE: usize = 8 + 2 + 4;

/// What follows the parties, cut up but not yet understood.
struct Pieces<Bytes> {
    limits: Bytes,
    mode: u8,
    mode_parameters: Bytes,
    expiration: u64,
    dp_mechanism: u8,
    dp_parameters: Bytes,
    vdaf: u32,
    vdaf_parameters: Bytes,
}

pub(super) fn write_05(config: &TaskConfig, out: &mut Vec<u8>) -> Result<()> {
    Parties::write(config, out)?;
    let pieces = Pieces::of(config)?;
    out.push(pieces.mode);
    out.put(&pieces.limits);
    out.put_opaque::<2>("the batch mode", &pieces.mode_parameters)?;
    out.put(pieces.expiration.to_be_bytes());
    out.push(pieces.dp_mechanism);
    out.put_opaque::<2>("the DP config", &pieces.dp_parameters)?;
    out.put(pieces.vdaf.to_be_bytes());
    out.put_opaque::<2>("the VDAF config", &pieces.vdaf_parameters)
}

pub(super) fn write_06(config: &TaskConfig, out: &mut Vec<u8>) -> Result<()> {
    Parties::write(config, out)?;
    let pieces = Pieces::of(config)?;
    let query = [&pieces.limits[..], &[pieces.mode], &pieces.mode_parameters].concat();
    out.put_opaque::<2>("the query config", &query)?;
    out.put(pieces.expiration.to_be_bytes());
    let (dp, mut vdaf) = ([&[pieces.dp_mechanism], &pieces.dp_parameters[..]].concat(), Vec::new());
    vdaf.put_opaque::<2>("the DP config", &dp)?;
    vdaf.put(pieces.vdaf.to_be_bytes());
    vdaf.put(&pieces.vdaf_parameters);
    out.put_opaque::<2>("the VDAF config", &vdaf)
}

pub(super) fn read_05(draft: &'static Draft, reader: &mut Reader<'_>) -> Result<TaskConfig> {
    let parties = Parties::read(reader)?;
    let pieces = Pieces {
        mode: reader.u8()?,
        limits: reader.bytes(LIMITS_SIZE)?,
        mode_parameters: reader.opaque::<2>()?,
        expiration: reader.u64()?,
        dp_mechanism: reader.u8()?,
        dp_parameters: reader.opaque::<2>()?,
        vdaf: reader.u32()?,
        vdaf_parameters: reader.opaque::<2>()?,
    };
    pieces.understand(draft, parties)
}

pub(super) fn read_06(draft: &'static Draft, reader: &mut Reader<'_>) -> Result<TaskConfig> {
    let parties = Parties::read(reader)?;
    let (limits, mode, mode_parameters) = reader
        .nested::<2, _>(|query| Ok((query.bytes(LIMITS_SIZE)?, query.u8()?, query.rest())))?;
    let expiration = reader.u64()?;
    let ((dp_mechanism, dp_parameters), vdaf, vdaf_parameters) = reader.nested::<2, _>(|vdaf| {
        Ok((vdaf.nested::<2, _>(|dp| Ok((dp.u8()?, dp.rest())))?, vdaf.u32()?, vdaf.rest()))
    })?;
    Pieces {
        limits,
        mode,
        mode_parameters,
        expiration,
        dp_mechanism,
        dp_parameters,
        vdaf,
        vdaf_parameters,
    }
    .understand(draft, parties)
}

impl Pieces<Vec<u8>> {
    fn of(config: &TaskConfig) -> Result<Self> {
        let TaskParameters { draft, time_precision, lifetime, .. } = config.parameters;
        let name = draft.name;
        ensure!(lifetime.start.is_none(), InvalidArgument, "a task of {name} has no start");
        let Time(expiration) = lifetime.expiration.ok_or_else(|| {
            error!(InvalidArgument, "expiration is missing, and a task of {name} must have one")
        })?;
        let least = u32::try_from(config.min_batch_size).map_err(|_| {
            error!(InvalidArgument, "minBatchSize must be from 1 to {} in {name}", u32::MAX)
        })?;

        let mut limits = time_precision.get().to_be_bytes().to_vec();
        limits.put(config.max_batch_query_count.unwrap_or(1).to_be_bytes());
        limits.put(least.to_be_bytes());
        let mut mode_parameters = Vec::new();
        if let BatchMode::LeaderSelected { max_batch_size } = config.batch_mode {
            ensure!(
                max_batch_size.is_none_or(|most| most.get() >= config.min_batch_size),
                InvalidArgument,
                "batchMode.maxBatchSize must be at least minBatchSize, which is {least}"
            );
            mode_parameters.put(max_batch_size.map_or([0; 4], Positive32::to_be_bytes));
        }
        let (vdaf, vdaf_parameters) = config.parameters.vdaf.encode(draft)?;
        Ok(Self {
            limits,
            mode: config.batch_mode.number(),
            mode_parameters,
            expiration,
            dp_mechanism: DP_MECHANISM_NONE,
            dp_parameters: Vec::new(),
            vdaf,
            vdaf_parameters,
        })
    }
}

impl Pieces<&[u8]> {
    fn understand(self, draft: &'static Draft, parties: Parties) -> Result<TaskConfig> {
        let mut batch_mode = BatchMode::numbered(self.mode)?;
        Reader::read_all(self.mode_parameters, "the batch mode", |reader| {
            if let BatchMode::LeaderSelected { max_batch_size } = &mut batch_mode {
                *max_batch_size = Positive32::new(reader.u32()?.into());
            }
            Ok(())
        })?;
        let dp = self.dp_mechanism;
        ensure!(dp == DP_MECHANISM_NONE, Unsupported, "the task's DP mechanism, {dp}, is unknown");
        ensure!(self.dp_parameters.is_empty(), Malformed, "the DP mechanism none has parameters");

        let Parties { info, leader, helper } = parties;
        let vdaf = VdafConfig::decode(draft, self.vdaf, self.vdaf_parameters)?;
        let lifetime = Lifetime { start: None, expiration: Some(Time(self.expiration)) };
        Reader::read_all(self.limits, "the query config", |limits| {
            let time_precision = read_time_precision(limits)?;
            Ok(TaskConfig {
                max_batch_query_count: Some(limits.u16()?),
                min_batch_size: limits.u32()?.into(),
                parameters: TaskParameters {
                    draft,
                    leader,
                    helper,
                    time_precision,
                    vdaf,
                    lifetime,
                },
                info,
                batch_mode,
            })
        })
    }
}
