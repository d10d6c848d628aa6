//! An aggregator's key in the store, and what the Leader's answers change about it.
//!
//! A record is a [`Freshness`] and an `HpkeConfig` or a list of them, with one more byte once they
//! need a refresh.

use core::time::Duration;

use super::Task;
use super::keys::KeyList;
use super::messages::{Aggregator, HpkeConfig};
use super::upload::{KeyNews, Outcome};
use crate::cache::Freshness;
use crate::hpke::Kem;
use crate::prelude::*;

const NEEDS_REFRESH: u8 = 1;
/// How long a report waits for a new key while it has one that may do.
const REFRESH_TIMEOUT: Duration = Duration::from_secs(5);

/// How the host is to get an aggregator's keys for a report.
#[derive(Debug, PartialEq, Eq)]
pub enum KeyPlan<'a> {
    /// Use these, with no request.
    Use(&'a [u8]),
    /// Ask once, and use the stored ones unless good ones come in time. So a device that has gone
    /// offline can still queue its measurements.
    Refresh {
        /// The stored ones.
        fallback: &'a [u8],
        /// How long to wait.
        timeout: Duration,
    },
    /// Ask, with retries. Without an answer there is no report.
    Fetch,
}

/// A key that has not expired.
pub struct StoredKey<'a> {
    /// As the aggregator served them.
    config: &'a [u8],
    /// The aggregator may have withdrawn them.
    needs_refresh: bool,
    freshness: Freshness,
}

impl Task {
    /// Where the store keeps an aggregator's key, which may be one for this task alone.
    pub fn key_record_name(&self, aggregator: Aggregator) -> String {
        format!("{}/{}", self.record_name("key"), self.endpoint(aggregator).base())
    }
}

impl<'a> KeyPlan<'a> {
    /// By what the store holds. Another task object, with other `kems`, may have put it there.
    pub fn new(record: &'a [u8], kems: &[Kem], now: Duration) -> Self {
        match StoredKey::read(record, now).filter(|key| KeyList::read(key.config, kems).is_ok()) {
            Some(key) if key.needs_refresh => {
                Self::Refresh { fallback: key.config, timeout: REFRESH_TIMEOUT }
            }
            Some(key) => Self::Use(key.config),
            None => Self::Fetch,
        }
    }
}

impl<'a> StoredKey<'a> {
    /// `None` if the record is stale, or holds no key.
    pub fn read(record: &'a [u8], now: Duration) -> Option<Self> {
        let (freshness, content) = Freshness::from_record(record, now)?;
        let key = |config: &'a [u8], needs_refresh| {
            HpkeConfig::decode_any(config).ok().map(|_| Self { config, needs_refresh, freshness })
        };
        key(content, false).or_else(|| key(content.strip_suffix(&[NEEDS_REFRESH])?, true))
    }

    fn has_id(&self, id: u8) -> bool {
        HpkeConfig::decode_any(self.config).is_ok_and(|all| all.iter().any(|one| one.id == id))
    }

    fn marked_for_refresh(&self) -> Option<Vec<u8>> {
        self.freshness.to_record(&[self.config, &[NEEDS_REFRESH]].concat())
    }
}

/// What an upload tells of the Leader's stored key. That may be newer than the reports' key, so
/// many refusals for one old key cause one new request.
pub fn news(outcomes: &[Outcome], leader: Option<&StoredKey<'_>>) -> Option<KeyNews> {
    let mut worst = None;
    for outcome in outcomes {
        if leader.is_none_or(|key| key.has_id(outcome.config_id)) {
            worst = worst.max(outcome.key_news);
        }
    }
    worst
}

/// The record that is to stand after `news` of the Leader's key. The Helper's key needs a refresh
/// too, since the Leader's word is the only sign that it may have changed.
pub fn revise(key: &StoredKey<'_>, owner: Aggregator, news: KeyNews) -> Option<Vec<u8>> {
    match (owner, news) {
        (Aggregator::Leader, KeyNews::Withdrawn) => None,
        _ => key.marked_for_refresh(),
    }
}

#[cfg(test)]
mod tests {
    use super::KeyNews::{MaybeWithdrawn, Withdrawn};
    use super::*;
    use crate::dap::upload::Verdict;
    use crate::http::Response;

    const NOW: Duration = Duration::from_secs(1000);
    /// Its ID is 7, and its key ends as a marked record does.
    const CONFIG: &[u8] = &[7, 0, 0x20, 0, 1, 0, 1, 0, 2, 9, NEEDS_REFRESH];

    fn record() -> Vec<u8> {
        let headers = vec![("cache-control".into(), "max-age=60".into())];
        Freshness::of(&Response { headers, ..Response::default() }, NOW).to_record(CONFIG).unwrap()
    }

    #[test]
    fn a_stored_key_serves_while_it_is_fresh_and_allowed() {
        let config = [&CONFIG[..7], &[0, 32], &[9; 32]].concat();
        let sound = StoredKey::read(&record(), NOW).unwrap().freshness.to_record(&config).unwrap();
        let marked = StoredKey::read(&sound, NOW).unwrap().marked_for_refresh().unwrap();
        let refresh = KeyPlan::Refresh { fallback: &config, timeout: REFRESH_TIMEOUT };
        for (record, kem, age, expected) in [
            (&sound, Kem::X25519, 59, KeyPlan::Use(&config)),
            (&marked, Kem::X25519, 59, refresh),
            (&sound, Kem::X25519, 60, KeyPlan::Fetch),
            (&marked, Kem::X25519, 60, KeyPlan::Fetch),
            (&marked, Kem::XWing, 0, KeyPlan::Fetch),
            (&record(), Kem::X25519, 0, KeyPlan::Fetch),
            (&Vec::new(), Kem::X25519, 0, KeyPlan::Fetch),
        ] {
            assert_eq!(KeyPlan::new(record, &[kem], NOW + Duration::from_secs(age)), expected);
        }
    }

    #[test]
    fn only_news_of_the_stored_key_counts() {
        let record = record();
        let stored = StoredKey::read(&record, NOW);
        for (heard, stored, expected) in [
            (&[(7, None)][..], stored.as_ref(), None),
            (&[(7, Some(MaybeWithdrawn))], stored.as_ref(), Some(MaybeWithdrawn)),
            (&[(6, Some(Withdrawn))], stored.as_ref(), None),
            (&[(6, Some(Withdrawn))], None, Some(Withdrawn)),
            (&[(7, Some(Withdrawn)), (7, Some(MaybeWithdrawn))], stored.as_ref(), Some(Withdrawn)),
        ] {
            let outcome = |&(config_id, key_news)| Outcome {
                verdict: Verdict::Refused,
                error: None,
                key_news,
                config_id,
            };
            assert_eq!(news(&heard.iter().map(outcome).collect::<Vec<_>>(), stored), expected);
        }
    }

    #[test]
    fn a_key_that_needs_a_refresh_stays_until_it_expires_and_a_withdrawn_one_goes() {
        let record = record();
        let key = StoredKey::read(&record, NOW).unwrap();
        assert!(!key.needs_refresh);
        assert_eq!(revise(&key, Aggregator::Leader, Withdrawn), None);
        for (owner, news) in [(Aggregator::Leader, MaybeWithdrawn), (Aggregator::Helper, Withdrawn)]
        {
            let revised = revise(&key, owner, news).unwrap();
            let marked = StoredKey::read(&revised, NOW).unwrap();
            assert_eq!((marked.config, marked.needs_refresh), (CONFIG, true));
            assert_eq!(revise(&marked, owner, news).as_ref(), Some(&revised));
            assert!(StoredKey::read(&revised, NOW + Duration::from_mins(1)).is_none());
        }
    }
}
