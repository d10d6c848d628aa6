//! The bound on real reports. Which reports were real is secret, so it decides no branch or size.

use subtle::{Choice, ConditionallySelectable, ConstantTimeLess};

use super::periods::PeriodLength;
use crate::bounded::{Bounded, Positive32};
use crate::prelude::*;

/// At most `reports` real reports in any `seconds`.
#[derive(Clone, Copy)]
pub struct Cap {
    /// How many.
    pub reports: Bounded<1, 1000>,
    /// In how long.
    pub seconds: Positive32,
}

/// A real report.
#[derive(Clone, Copy)]
pub(super) struct Charge {
    pub time: u64,
    /// The seconds that later reports stood for. They end a charge that a wrong clock dated years ahead.
    pub served_since: u64,
}

const LONG_AGO: Charge = Charge { time: 0, served_since: u64::MAX };

/// The latest real reports, newest first.
#[derive(Default)]
pub(super) struct Charges(pub Vec<Charge>);

impl Charges {
    pub fn with_room_for(mut self, cap: Option<Cap>) -> Self {
        let room = cap.map_or(0, |cap| cap.reports.as_usize());
        self.0.resize(room.max(self.0.len()), LONG_AGO);
        self
    }

    /// Whether a real report may be made. A charge that lies ahead of the clock still counts.
    pub fn allow(&self, cap: Option<Cap>, now: u64) -> Choice {
        let Some(Cap { reports, seconds }) = cap else { return Choice::from(1) };
        let Charge { time, served_since } = self.0[reports.as_usize() - 1];
        !(now.ct_lt(&(time + seconds.get())) & served_since.ct_lt(&seconds.get()))
    }

    pub fn note_report(&mut self, is_real: Choice, now: u64, period: PeriodLength) {
        let mut newer = Charge { time: now, served_since: 0 };
        for charge in &mut self.0 {
            charge.served_since = charge.served_since.saturating_add(period.get());
            u64::conditional_swap(&mut charge.time, &mut newer.time, is_real);
            u64::conditional_swap(&mut charge.served_since, &mut newer.served_since, is_real);
        }
    }

    pub fn exhaust(&mut self, now: u64) {
        self.0.fill(Charge { time: now, served_since: 0 });
    }
}
