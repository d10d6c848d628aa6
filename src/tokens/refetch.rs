//! How often a directory that is still fresh may be fetched again.
//!
//! An unknown key or a failed issuance may mean that the issuer has rotated its keys. But an origin
//! can cause either at will, and a request at each redemption would show the issuer every one. So
//! the wait doubles for as long as asking brings the same keys, and only the issuer can end it.

use core::time::Duration;

use crate::codec::Reader;
use crate::prelude::*;
use crate::record::Record;

const FIRST_WAIT_SECONDS: u64 = 60;
const LONGEST_WAIT_SECONDS: u64 = 15 * 60;
/// So many requests without an answer count as one with.
const TRIES: u8 = 3;

/// The requests that were made while one set of keys was known: `digest[32], last_at u64, tries u8`.
#[derive(Clone, Copy, Debug)]
pub struct Refetches {
    digest: [u8; 32],
    last_at: u64,
    tries: u8,
}

impl Refetches {
    /// What a record says of the directory with this digest.
    pub fn of(digest: [u8; 32], record: &[u8]) -> Self {
        let read = |reader: &mut Reader<'_>| {
            Ok(Self { digest: reader.array()?, last_at: reader.u64()?, tries: reader.u8()? })
        };
        let stored = match Record::open(record) {
            Record::Current(content) => Reader::read_all(content, "the record", read).ok(),
            _ => None,
        };
        stored.filter(|stored| stored.digest == digest).unwrap_or(Self {
            digest,
            last_at: 0,
            tries: 0,
        })
    }

    /// Whether another request may be made. A clock that was set back does not lengthen the wait.
    pub fn allow_another(self, now: Duration) -> bool {
        let Some(doublings) = (self.tries / TRIES).checked_sub(1) else { return true };
        let wait = (FIRST_WAIT_SECONDS << doublings.min(8)).min(LONGEST_WAIT_SECONDS);
        now.as_secs().abs_diff(self.last_at) >= wait
    }

    /// The record, with one more request.
    pub fn record_another(self, was_answered: bool, now: Duration) -> Vec<u8> {
        let tries = self.tries.saturating_add(if was_answered { TRIES } else { 1 });
        Record::seal(&[&self.digest, &now.as_secs().to_be_bytes(), &[tries]])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The seconds at which a request is allowed, when one is wanted every second.
    fn allowed(
        seconds: impl Iterator<Item = u64>,
        answers: bool,
        keys_at: fn(u64) -> u8,
    ) -> Vec<u64> {
        let mut record = Vec::new();
        let is_allowed = |&second: &u64| {
            let now = Duration::from_secs(second);
            let refetches = Refetches::of([keys_at(second); 32], &record);
            let is_allowed = refetches.allow_another(now);
            if is_allowed {
                record = refetches.record_another(answers, now);
            }
            is_allowed
        };
        seconds.filter(is_allowed).collect()
    }

    #[test]
    fn the_wait_doubles_up_to_its_longest() {
        assert_eq!(allowed(0..3000, true, |_| 0), [0, 60, 180, 420, 900, 1800, 2700]);
        assert_eq!(allowed(0..900_000, true, |_| 0).len(), 1003);
    }

    #[test]
    fn new_keys_end_the_wait() {
        assert_eq!(allowed(0..100, true, |second| (second >= 10).into()), [0, 10, 70]);
    }

    #[test]
    fn a_request_without_an_answer_may_be_repeated_twice() {
        assert_eq!(allowed(0..100, false, |_| 0), [0, 1, 2, 62]);
    }

    #[test]
    fn a_clock_that_is_set_back_neither_blocks_nor_frees() {
        assert_eq!(allowed([9000, 8999, 10, 11].into_iter(), true, |_| 0), [9000, 10]);
    }
}
