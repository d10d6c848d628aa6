//! The Leader's `Retry-After`, kept in the store so that it holds for every flush of every page.

use core::time::Duration;

use super::Task;
use super::upload::{Outcome, Verdict};
use crate::codec::Reader;
use crate::prelude::*;
use crate::record::Record;
use crate::{Error, error};

/// A slip in a server's settings must not silence its clients for good.
const LONGEST: Duration = Duration::from_hours(24);

impl Task {
    /// Where the store keeps the pause.
    pub fn pause_record_name(&self) -> String {
        self.record_name("pause")
    }
}

/// `from u64, until u64, status u16`, in milliseconds. `None` if no wait was asked for.
pub fn to_record(outcome: &Outcome, now: Duration) -> Option<Vec<u8>> {
    let Verdict::Busy(wait) = outcome.verdict else { return None };
    let [from, until] = [now, now + wait.min(LONGEST)].map(milliseconds);
    let status = outcome.error.as_ref()?.status()?.to_be_bytes();
    (from != until).then(|| Record::seal(&[&from.to_be_bytes(), &until.to_be_bytes(), &status]))
}

/// Why nothing is sent now, if the pause lasts. A clock that was set back ends it.
pub fn check(record: &[u8], now: Duration) -> Option<Error> {
    let Record::Current(content) = Record::open(record) else { return None };
    let read = |reader: &mut Reader<'_>| Ok((reader.u64()?..reader.u64()?, reader.u16()?));
    let (span, status) = Reader::read_all(content, "the pause", read).ok()?;
    span.contains(&milliseconds(now)).then(|| {
        error!(Rejected, "the Leader has asked for a pause, with status {status}; flush later")
            .with_answer(status, None)
            .with_retry_after(Some(Duration::from_millis(span.end - milliseconds(now))))
    })
}

fn milliseconds(time: Duration) -> u64 {
    time.as_secs() * 1000 + u64::from(time.subsec_millis())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(wait: Duration) -> Option<Vec<u8>> {
        let error = Some(error!(Rejected, "busy").with_answer(503, None));
        let outcome = Outcome { verdict: Verdict::Busy(wait), error, key_news: None, config_id: 0 };
        to_record(&outcome, Duration::from_millis(10_500))
    }

    #[test]
    fn a_pause_lasts_as_asked_and_at_most_a_day() {
        for (asked, now, left) in [
            (60, 10_500, Some(60)),
            (60, 70_499, Some(1)),
            (60, 70_500, None),
            (60, 10_499, None),
            (u64::MAX, 10_500, Some(86_400)),
        ] {
            let record = record(Duration::from_secs(asked)).unwrap();
            let error = check(&record, Duration::from_millis(now));
            let told = error.map(|error| (error.status(), error.retry_after_seconds()));
            assert_eq!(told, left.map(|left| (Some(503), Some(left))), "{asked} s, at {now}");
        }
        assert_eq!(record(Duration::ZERO), None);
    }
}
