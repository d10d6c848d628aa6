//! Whether to opt in (taskprov-05, section 3.3). The Author is not trusted.

use super::TaskConfig;
use crate::dap::Endpoint;
use crate::dap::messages::Time;
use crate::prelude::*;
use crate::{ErrorKind, Result, bail, ensure};

/// What the caller asks of any task.
#[derive(Default)]
pub struct Policy {
    /// The aggregators that it trusts not to collude.
    pub aggregators: Vec<Endpoint>,
    /// The smallest crowd that a measurement may hide in.
    pub min_batch_size: u64,
    /// How many more seconds a task may run.
    pub max_lifetime: Option<u64>,
    /// The finest that a report's time may be, in seconds.
    pub min_time_precision: u64,
    /// How often a batch may be collected.
    pub max_batch_query_count: Option<u64>,
    /// The names of the VDAFs that it will use.
    pub vdafs: Option<Vec<String>>,
}

impl Policy {
    /// Fails with the reason to opt out.
    pub fn judge(&self, config: &TaskConfig, now: Time) -> Result<()> {
        let task = &config.parameters;
        for (role, url) in [("leader", &task.leader), ("helper", &task.helper)] {
            let is_listed = self.aggregators.contains(url);
            ensure!(is_listed, Policy, "the task's {role}, {url}, is not in policy.aggregators");
        }
        task.check_aggregators()
            .map_err(|error| error.recast(ErrorKind::InvalidArgument, ErrorKind::Policy))?;

        let (size, least) = (config.min_batch_size, self.min_batch_size);
        ensure!(
            size >= least,
            Policy,
            "the task's batches may be as small as {size}, and policy.minBatchSize is {least}"
        );

        let (step, least) = (task.time_precision.get(), self.min_time_precision);
        ensure!(
            step >= least,
            Policy,
            "the task's times are exact to {step} s, and policy.minTimePrecisionSeconds is {least}"
        );
        // Drafts without a count allow one query.
        let queries = u64::from(config.max_batch_query_count.unwrap_or(1));
        let most = self.max_batch_query_count.unwrap_or(queries);
        ensure!(
            queries <= most,
            Policy,
            "a batch may be collected {queries} times, and policy.maxBatchQueryCount is {most}"
        );
        let vdaf = task.vdaf.vdaf_type().name();
        let is_listed = self.vdafs.as_ref().is_none_or(|names| names.iter().any(|n| n == vdaf));
        ensure!(is_listed, Policy, "the task's VDAF, {vdaf}, is not in policy.vdafs");

        task.lifetime.require_unexpired(now)?;
        match (self.max_lifetime, task.lifetime.expiration.map(|end| end.0 - now.0)) {
            (Some(most), None) => {
                bail!(Policy, "the task lives for ever, and policy.maxLifetimeSeconds is {most}")
            }
            (Some(most), Some(left)) if left > most => {
                bail!(
                    Policy,
                    "the task lives {left} s more, and policy.maxLifetimeSeconds is {most}"
                )
            }
            _ => Ok(()),
        }
    }
}
