//! Periods, which are counted from the Unix epoch, and which of them have had their report.

use rand_core::Rng;

use crate::bounded::Bounded;
use crate::prelude::*;

/// In seconds: from a minute, which is as fine as an extension's alarms are, to a leap year.
pub type PeriodLength = Bounded<60, { 366 * 86_400 }>;

/// The most stretches that [`Served`] tells apart.
const MAX_STRETCHES: usize = 32;

/// The seconds from `start` until just before `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Period {
    pub start: u64,
    pub end: u64,
}

impl Period {
    pub fn around(time: u64, length: PeriodLength) -> Self {
        let start = time - time % length.get();
        Self { start, end: start + length.get() }
    }

    /// Any of its seconds that is not past, each as likely. It must not be over.
    pub fn draw(self, now: u64, rng: &mut impl Rng) -> u64 {
        let first = self.start.max(now);
        first + rng.next_u64() % (self.end - first)
    }
}

/// The stretches of time that were reported on, rising.
///
/// The last period alone would not do: a clock that was once years ahead would end all reports.
#[derive(Default)]
pub(super) struct Served(pub Vec<Period>);

impl Served {
    pub fn overlaps(&self, period: Period) -> bool {
        self.overlap(period).is_some()
    }

    /// The first period that is neither over nor served.
    pub fn first_free(&self, now: u64, length: PeriodLength) -> Period {
        let mut period = Period::around(now, length);
        while let Some(stretch) = self.overlap(period) {
            period = Period::around(stretch.end + length.get() - 1, length);
        }
        period
    }

    /// When there are too many stretches, the shortest gap counts as served.
    pub fn add(&mut self, period: Period) {
        let stretches = &mut self.0;
        stretches.insert(stretches.partition_point(|other| other.start < period.start), period);
        loop {
            let gap =
                |index: usize| stretches[index].start.saturating_sub(stretches[index - 1].end);
            let Some(index) = (1..stretches.len()).min_by_key(|&index| gap(index)) else { return };
            if gap(index) > 0 && stretches.len() <= MAX_STRETCHES {
                return;
            }
            let end = stretches.remove(index).end;
            stretches[index - 1].end = end.max(stretches[index - 1].end);
        }
    }

    fn overlap(&self, period: Period) -> Option<&Period> {
        self.0.iter().find(|stretch| stretch.start < period.end && period.start < stretch.end)
    }
}
