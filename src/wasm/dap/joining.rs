//! The options that only `joinTask` has.

use super::config::endpoint;
use crate::Result;
use crate::dap::Draft;
use crate::dap::taskprov::{Advertise, Policy};
use crate::prelude::*;
use crate::wasm::input::{Input, MAX_SAFE_INTEGER};

pub(super) fn policy(policy: &Input) -> Result<Policy> {
    policy.allow_only(&[
        "aggregators",
        "minBatchSize",
        "maxLifetimeSeconds",
        "minTimePrecisionSeconds",
        "maxBatchQueryCount",
        "vdafs",
    ])?;
    let count = |number: &Input| number.integer_in(0..=MAX_SAFE_INTEGER);
    let limit = |name| policy.get(name)?.optional(count);
    Ok(Policy {
        aggregators: policy.get("aggregators")?.each(endpoint)?,
        min_batch_size: count(&policy.get("minBatchSize")?)?,
        max_lifetime: limit("maxLifetimeSeconds")?,
        min_time_precision: limit("minTimePrecisionSeconds")?.unwrap_or(0),
        max_batch_query_count: limit("maxBatchQueryCount")?,
        vdafs: policy.get("vdafs")?.optional(|names| names.each(vdaf_name))?,
    })
}

pub(super) fn advertise(when: &Input) -> Result<Advertise> {
    match when.optional(Input::string)?.as_deref() {
        None | Some("always") => Ok(Advertise::Always),
        Some("onDemand") => Ok(Advertise::OnDemand),
        Some("never") => Ok(Advertise::Never),
        Some(_) => Err(when.must_be(&"always, onDemand or never")),
    }
}

fn vdaf_name(name: &Input) -> Result<String> {
    let known = Some(name.string()?).filter(|name| Draft::any_has_vdaf(name));
    known.ok_or_else(|| name.must_be(&"a VDAF's type, such as count"))
}
