//! What the caller says of a metric, and the waits that follow from its period.

use super::cap::Cap;
use super::periods::PeriodLength;
use super::value::{Combine, Shape, Value};

/// The least and the most seconds after which unfinished work is taken up again.
pub(super) const FIRST_RETRY: u64 = 60;
const LAST_RETRY: u64 = 3600;
/// The most seconds between two looks at whether the user has consented.
const CONSENT_INTERVAL: u64 = 900;

/// What is measured, and how often it is reported.
pub struct Metric {
    /// The values that the task takes.
    pub shape: Shape,
    /// Sent when there is nothing else to send.
    pub cover: Value,
    /// What several values become.
    pub combine: Combine,
    /// The bound on real reports.
    pub cap: Option<Cap>,
    /// The time from one period's start to the next.
    pub period: PeriodLength,
}

impl Metric {
    /// When to ask again, while the user does not consent.
    pub fn next_consent_check(&self, now: u64) -> u64 {
        now + self.period.get().min(CONSENT_INTERVAL)
    }

    /// In seconds.
    pub(super) fn longest_retry(&self) -> u64 {
        self.period.get().clamp(2 * FIRST_RETRY, LAST_RETRY)
    }
}
