//! DAP-18's `TaskConfiguration` (its section 4.2): `parties, precision u64, min_batch_size u64,
//! mode u8, mode's<0..2^16-1>, vdaf u32, vdaf's<0..2^16-1>, extensions<0..2^16-1>`.

use super::fields::{Parties, read_time_precision};
use super::{BatchMode, TaskConfig};
use crate::codec::{Reader, Writer};
use crate::dap::messages::Time;
use crate::dap::vdaf_config::VdafConfig;
use crate::dap::{Draft, Lifetime, TaskParameters, TimePrecision};
use crate::prelude::*;
use crate::{Result, ensure};

/// The one task extension: `start u64, duration u64`, in units of the time precision.
const TASK_INTERVAL: u16 = 1;

pub(super) fn write(config: &TaskConfig, out: &mut Vec<u8>) -> Result<()> {
    let TaskParameters { draft, time_precision, lifetime, .. } = config.parameters;
    let name = draft.name;
    let counts_queries = config.max_batch_query_count.is_some();
    ensure!(!counts_queries, InvalidArgument, "{name} has no maxBatchQueryCount");
    let caps = matches!(config.batch_mode, BatchMode::LeaderSelected { max_batch_size: Some(_) });
    ensure!(!caps, InvalidArgument, "{name} has no batchMode.maxBatchSize");

    Parties::write(config, out)?;
    out.put(time_precision.get().to_be_bytes());
    out.put(config.min_batch_size.to_be_bytes());
    out.push(config.batch_mode.number());
    out.put_opaque::<2>("the batch mode", &[])?;
    let (vdaf, parameters) = config.parameters.vdaf.encode(draft)?;
    out.put(vdaf.to_be_bytes());
    out.put_opaque::<2>("the VDAF config", &parameters)?;
    out.put_opaque::<2>("the task's extensions", &extensions(lifetime, time_precision)?)
}

pub(super) fn read(draft: &'static Draft, reader: &mut Reader<'_>) -> Result<TaskConfig> {
    let Parties { info, leader, helper } = Parties::read(reader)?;
    let (time_precision, min_batch_size) = (read_time_precision(reader)?, reader.u64()?);
    let batch_mode = BatchMode::numbered(reader.u8()?)?;
    ensure!(reader.opaque::<2>()?.is_empty(), Malformed, "the task's batch mode has parameters");
    let vdaf = VdafConfig::decode(draft, reader.u32()?, reader.opaque::<2>()?)?;
    let lifetime = reader.nested::<2, _>(|list| read_extensions(list, time_precision))?;
    Ok(TaskConfig {
        parameters: TaskParameters { draft, leader, helper, time_precision, vdaf, lifetime },
        info,
        min_batch_size,
        batch_mode,
        max_batch_query_count: None,
    })
}

/// Both ends are rounded down, as the times of reports are.
fn extensions(lifetime: Lifetime, precision: TimePrecision) -> Result<Vec<u8>> {
    let units = |time: Option<Time>| time.map(|Time(seconds)| seconds / precision.get());
    let (start, mut out) = (units(lifetime.start), Vec::new());
    let Some(end) = units(lifetime.expiration) else {
        ensure!(start.is_none(), InvalidArgument, "a task with a start needs an expiration");
        return Ok(out);
    };
    let start = start.unwrap_or(0);
    ensure!(
        start < end,
        InvalidArgument,
        "expiration must be after start, when both are rounded down to timePrecisionSeconds"
    );
    out.put(TASK_INTERVAL.to_be_bytes());
    out.put_opaque::<2>("the interval", [start, end - start].map(u64::to_be_bytes).as_flattened())?;
    Ok(out)
}

fn read_extensions(list: &mut Reader<'_>, precision: TimePrecision) -> Result<Lifetime> {
    let mut lifetime = Lifetime::default();
    while !list.is_empty() {
        let number = list.u16()?;
        ensure!(number == TASK_INTERVAL, Unsupported, "the task extension {number} is unknown");
        ensure!(lifetime.start.is_none(), Malformed, "the task has two intervals");
        let (start, duration) = list.nested::<2, _>(|data| Ok((data.u64()?, data.u64()?)))?;
        let time = |units: u64| Some(Time(units.saturating_mul(precision.get())));
        lifetime =
            Lifetime { start: time(start), expiration: time(start.saturating_add(duration)) };
    }
    Ok(lifetime)
}
