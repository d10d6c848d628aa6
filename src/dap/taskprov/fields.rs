//! The fields that every layout of a task configuration has.

use super::{BatchMode, TaskConfig};
use crate::codec::{Reader, Writer};
use crate::dap::{Endpoint, TimePrecision};
use crate::prelude::*;
use crate::{ErrorKind, Result, bail, ensure, error};

const TIME_INTERVAL: u8 = 1;
const LEADER_SELECTED: u8 = 2;

/// `info<1..2^8-1>, leader<1..2^16-1>, helper<1..2^16-1>`, with which each begins.
pub(super) struct Parties {
    pub info: Vec<u8>,
    pub leader: Endpoint,
    pub helper: Endpoint,
}

impl Parties {
    pub(super) fn write(config: &TaskConfig, out: &mut Vec<u8>) -> Result<()> {
        let length = config.info.len();
        ensure!(
            (1..=255).contains(&length),
            InvalidArgument,
            "info must take from 1 to 255 bytes, not {length}"
        );
        out.put_opaque::<1>("info", &config.info)?;
        out.put_opaque::<2>("leader", config.parameters.leader.as_str().as_bytes())?;
        out.put_opaque::<2>("helper", config.parameters.helper.as_str().as_bytes())
    }

    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let info = reader.opaque::<1>()?.to_vec();
        ensure!(!info.is_empty(), Malformed, "the task's info is empty");
        let mut endpoint = |name| {
            // A URL is ASCII, and any other byte gives a character that it may not have.
            let mut url = String::new();
            for &byte in reader.opaque::<2>()? {
                url.push(byte.into());
            }
            Endpoint::parse(&url).map_err(|error| {
                error.recast(ErrorKind::InvalidArgument, ErrorKind::Malformed).within(&name)
            })
        };
        Ok(Self {
            info,
            leader: endpoint("the task's leader")?,
            helper: endpoint("the task's helper")?,
        })
    }
}

pub(super) fn read_time_precision(reader: &mut Reader<'_>) -> Result<TimePrecision> {
    let seconds = reader.u64()?;
    TimePrecision::new(seconds)
        .ok_or_else(|| error!(Malformed, "the task's time precision cannot be {seconds} s"))
}

impl BatchMode {
    pub(super) fn number(self) -> u8 {
        match self {
            Self::TimeInterval => TIME_INTERVAL,
            Self::LeaderSelected { .. } => LEADER_SELECTED,
        }
    }

    /// The mode, without parameters.
    pub(super) fn numbered(number: u8) -> Result<Self> {
        match number {
            TIME_INTERVAL => Ok(Self::TimeInterval),
            LEADER_SELECTED => Ok(Self::LeaderSelected { max_batch_size: None }),
            _ => bail!(Unsupported, "the task's batch mode, {number}, is unknown"),
        }
    }
}
