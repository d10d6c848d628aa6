//! What was fetched, for as long as HTTP lets it be reused. Times count from the Unix epoch.

use core::time::Duration;

use crate::codec::Reader;
use crate::http::Response;
use crate::prelude::*;
use crate::record::Record;

/// When an answer may be used.
#[derive(Clone, Copy, Debug)]
pub struct Freshness {
    fetched_at: Duration,
    stale_at: Duration,
}

impl Freshness {
    /// That of an answer which has just come.
    pub fn of(response: &Response, now: Duration) -> Self {
        Self { fetched_at: now, stale_at: now.saturating_add(response.freshness(now)) }
    }

    /// How much longer it lasts. A clock that was set back ends it too.
    pub fn left(self, now: Duration) -> Duration {
        if now < self.fetched_at { Duration::ZERO } else { self.stale_at.saturating_sub(now) }
    }

    /// `fetched_at u64, stale_at u64, content`, in seconds. `None` if it may not be kept.
    pub fn to_record(self, content: &[u8]) -> Option<Vec<u8>> {
        let [from, until] = [self.fetched_at, self.stale_at].map(|t| t.as_secs().to_be_bytes());
        (from != until).then(|| Record::seal(&[&from, &until, content]))
    }

    /// The content of a record, if it has any and that is fresh.
    pub fn from_record(record: &[u8], now: Duration) -> Option<(Self, &[u8])> {
        let Record::Current(content) = Record::open(record) else { return None };
        let read = Reader::read_all(content, "the record", |reader| {
            let [fetched_at, stale_at] = [reader.u64()?, reader.u64()?].map(Duration::from_secs);
            Ok((Self { fetched_at, stale_at }, reader.rest()))
        });
        read.ok().filter(|(freshness, _)| !freshness.left(now).is_zero())
    }
}
