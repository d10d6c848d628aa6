//! Certificate policies (RFC 5280, sections 6.1.3 to 6.1.5), for a verifier that takes any policy.
//!
//! All that counts then is whether the tree of policies is empty where an authority requires one.
//! So only its last level is kept: the policies that the next certificate may assert.

use super::certificate::{Certificate, Policies};
use crate::prelude::*;
use crate::{Result, ensure};

const ANY_POLICY: &str = "2.5.29.32.0";

/// `path` runs from the leaf up, without the anchor.
pub(super) fn validate(path: &[Certificate<'_>]) -> Result<()> {
    let mut expected = vec![ANY_POLICY];
    // How many more certificates may come before a policy is required, or a freedom ends.
    let [mut until_explicit, mut until_no_mapping, mut until_no_any] = [u32::MAX; 3];
    for (index, certificate) in path.iter().enumerate().rev() {
        let own = &certificate.policies;
        let counts = index == 0 || !certificate.is_self_issued();
        expected = narrow(&expected, own, until_no_any > 0 || !counts);
        if index > 0 {
            ensure!(
                own.mappings.iter().all(|(from, to)| from != ANY_POLICY && to != ANY_POLICY),
                VerificationFailed,
                "a certificate of the chain maps anyPolicy"
            );
            expected = map(&expected, own, until_no_mapping > 0);
        }
        for (left, limit) in [
            (&mut until_explicit, own.require_explicit),
            (&mut until_no_mapping, own.inhibit_mapping),
            (&mut until_no_any, own.inhibit_any),
        ] {
            *left = left.saturating_sub(counts.into()).min(limit.unwrap_or(u32::MAX));
        }
    }
    // Neither recovers on the way down, so one look at the end does for those at each step.
    ensure!(
        until_explicit > 0 || !expected.is_empty(),
        VerificationFailed,
        "an authority requires a certificate policy, and none holds through the whole chain"
    );
    Ok(())
}

/// Section 6.1.3, steps (d) and (e).
fn narrow<'a>(expected: &[&'a str], own: &'a Policies, allows_any: bool) -> Vec<&'a str> {
    let mut valid = Vec::new();
    if allows_any && own.asserted.iter().any(|policy| policy == ANY_POLICY) {
        valid.extend(expected);
    }
    let named = own.asserted.iter().map(String::as_str).filter(|policy| *policy != ANY_POLICY);
    valid.extend(named.filter(|policy| admits(expected, policy)));
    valid
}

/// Section 6.1.4, step (b).
fn map<'a>(valid: &[&'a str], own: &'a Policies, allows_mapping: bool) -> Vec<&'a str> {
    let is_kept = |policy: &&str| own.mappings.iter().all(|(from, _)| from != policy);
    let mapped = own.mappings.iter().filter(|(from, _)| allows_mapping && admits(valid, from));
    valid.iter().copied().filter(is_kept).chain(mapped.map(|(_, to)| to.as_str())).collect()
}

fn admits(policies: &[&str], policy: &str) -> bool {
    policies.iter().any(|own| *own == policy || *own == ANY_POLICY)
}
