//! One report for each period, real or cover, at a moment that does not depend on what was recorded.
//!
//! All that a metric knows is one [`State`], which the store changes atomically. Sealing cannot
//! happen inside such a change, so a report takes two: [`State::next_step`] claims the period, and
//! [`State::commit`] counts only for the latest claim. Until then nothing is spent.

mod cap;
mod metric;
mod periods;
mod record;
#[cfg(test)]
mod tests;
mod value;

use rand_core::Rng;
use subtle::Choice;

pub use self::cap::Cap;
use self::cap::Charges;
use self::metric::FIRST_RETRY;
pub use self::metric::Metric;
pub use self::periods::PeriodLength;
use self::periods::{Period, Served};
use self::value::Pending;
pub use self::value::{Combine, Shape, Value};
use crate::prelude::*;

/// Timers and alarms ring late. Within this many seconds, that does not cost a period its report.
const GRACE: u64 = 60;

/// A metric's record in the store. Times are seconds since the Unix epoch.
pub struct State {
    /// Names the queue. Erasing moves on to a new one, so that no slow page can refill the old.
    queue: u32,
    /// When to make the next report. `None` until the user consents.
    report_at: Option<u64>,
    /// When to deliver again, while reports may be waiting.
    deliver_at: Option<u64>,
    /// Steps begun since the last that ended well.
    attempts: u8,
    served: Served,
    charges: Charges,
    claim: Option<Claim>,
    /// What the latest claim is sealing.
    claimed: Pending,
    /// What was recorded since.
    recorded: Pending,
    /// A sealed report on its way into the queue, or nothing.
    outbox: Vec<u8>,
}

struct Claim {
    ticket: u64,
    period: Period,
    is_real: Choice,
}

/// What to do now.
pub enum Step {
    /// Seal `value` with the stamp `time`, and [commit](State::commit) it.
    Seal {
        /// Tells this claim from later ones.
        ticket: u64,
        /// The period's start.
        time: u64,
        /// What was recorded, or the cover.
        value: Value,
    },
    /// Put `report`, unless it is empty, into the queue of that number, and flush that.
    Deliver {
        /// The queue's number.
        queue: u32,
        /// An encoded report.
        report: Vec<u8>,
    },
}

impl State {
    /// Of a metric that has not begun.
    pub fn new(metric: &Metric) -> Self {
        Self {
            queue: 0,
            report_at: None,
            deliver_at: None,
            attempts: 0,
            served: Served::default(),
            charges: Charges::default().with_room_for(metric.cap),
            claim: None,
            claimed: Pending::none(&metric.shape),
            recorded: Pending::none(&metric.shape),
            outbox: Vec::new(),
        }
    }

    /// In place of a record that was damaged, which may have served this period and used the cap up.
    fn after_damage(metric: &Metric, now: u64) -> Self {
        let mut state = Self::new(metric);
        state.served.add(Period::around(now, metric.period));
        state.charges.exhaust(now);
        state
    }

    /// Keeps a value for the next report. It takes no time and no chance, so it cannot move that.
    pub fn record(&mut self, metric: &Metric, value: Value) {
        self.recorded.absorb(&Pending::some(value), metric.combine, &metric.shape);
    }

    /// When there is next a step to take. Draws the report's moment if it has no usable one.
    pub fn plan(&mut self, metric: &Metric, now: u64, rng: &mut impl Rng) -> u64 {
        let free = self.served.first_free(now, metric.period);
        let is_usable = |&moment: &u64| {
            if moment <= now {
                self.period_to_serve(metric, moment, now).is_some()
            } else {
                // If it is further off, the clock was set back.
                moment < free.end + metric.longest_retry()
            }
        };
        let report_at = self.report_at.filter(is_usable).unwrap_or_else(|| free.draw(now, rng));
        self.report_at = Some(report_at);
        self.deliver_at = self.deliver_at.map(|time| time.min(now + metric.longest_retry()));
        match self.deliver_at {
            Some(deliver_at) if self.outbox.is_empty() => deliver_at.min(report_at),
            Some(deliver_at) => deliver_at,
            None => report_at,
        }
    }

    /// Takes on what is due. It comes due again later, should this page not finish it.
    pub fn next_step(&mut self, metric: &Metric, now: u64, rng: &mut impl Rng) -> Option<Step> {
        if self.plan(metric, now, rng) > now {
            return None;
        }
        let retry_at = Some(now + self.count_attempt(metric, rng));
        let due = self.report_at.filter(|&moment| moment <= now && self.outbox.is_empty());
        let Some(period) = due.and_then(|moment| self.period_to_serve(metric, moment, now)) else {
            self.deliver_at = retry_at;
            return Some(Step::Deliver { queue: self.queue, report: self.outbox.clone() });
        };
        self.report_at = retry_at;
        self.claimed.absorb(&self.recorded, metric.combine, &metric.shape);
        self.recorded = Pending::none(&metric.shape);
        let is_real = self.claimed.is_some & self.charges.allow(metric.cap, now);
        let ticket = rng.next_u64();
        self.claim = Some(Claim { ticket, period, is_real });
        let value = Value::select(&metric.cover, &self.claimed.value, is_real);
        Some(Step::Seal { ticket, time: period.start, value })
    }

    /// Takes the value, charges the cap, marks the period and keeps the sealed `report`, all at
    /// once. After a later claim or an erasure it does none of that, and the report is never sent.
    pub fn commit(&mut self, metric: &Metric, ticket: u64, report: Vec<u8>, now: u64) {
        let Some(claim) = self.claim.take_if(|claim| claim.ticket == ticket) else { return };
        self.claimed = Pending::none(&metric.shape);
        self.charges.note_report(claim.is_real, now, metric.period);
        self.served.add(claim.period);
        self.outbox = report;
        (self.report_at, self.deliver_at, self.attempts) = (None, Some(now), 0);
    }

    /// The queue has `report` now.
    pub fn note_queued(&mut self, report: &[u8]) {
        if self.outbox == report {
            self.outbox.clear();
        }
    }

    /// A flush has left the queue empty.
    pub fn note_delivered(&mut self) {
        if self.outbox.is_empty() {
            (self.deliver_at, self.attempts) = (None, 0);
        }
    }

    /// Forgets values and unsent reports. The moment stays, so erasing does not show.
    pub fn erase(&mut self, metric: &Metric, keeps_cap: bool) {
        // Only if it must, or the number would count the events of a user who does not consent.
        if self.deliver_at.take().is_some() {
            self.queue = self.queue.wrapping_add(1);
        }
        self.claim = None;
        self.claimed = Pending::none(&metric.shape);
        self.recorded = Pending::none(&metric.shape);
        self.outbox.clear();
        if !keeps_cap {
            self.charges = Charges::default().with_room_for(metric.cap);
        }
    }

    /// The user does not consent. If they do again, nothing is overdue.
    pub fn withdraw(&mut self, metric: &Metric) {
        self.erase(metric, true);
        (self.report_at, self.attempts) = (None, 0);
    }

    /// For a moment that has come. Periods that were slept through are not made up.
    fn period_to_serve(&self, metric: &Metric, moment: u64, now: u64) -> Option<Period> {
        let time = if now - moment <= GRACE { moment } else { now };
        Some(Period::around(time, metric.period)).filter(|&period| !self.served.overlaps(period))
    }

    /// Gives the seconds until the next attempt, which double, with jitter.
    fn count_attempt(&mut self, metric: &Metric, rng: &mut impl Rng) -> u64 {
        let least = FIRST_RETRY << self.attempts.min(8);
        self.attempts = self.attempts.saturating_add(1);
        let least = least.min(metric.longest_retry() / 2);
        least + rng.next_u64() % least
    }
}
