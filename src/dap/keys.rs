//! Choosing an aggregator's key (section 4.4.1), and keeping it.

use std::time::Duration;

use super::Task;
use super::messages::{Aggregator, HpkeConfig};
use super::problem::Problem;
use crate::codec::Reader;
use crate::hpke::PublicKey;
use crate::http::Response;
use crate::record::Record;
use crate::{ErrorKind, Result, error};

/// A key that shares can be sealed to.
#[derive(Clone)]
pub struct AggregatorKey {
    pub(super) config_id: u8,
    pub(super) key: PublicKey,
    /// The encoded `HpkeConfig`.
    config: Vec<u8>,
}

/// A key that was fetched. Times count from the Unix epoch.
pub struct CachedKey {
    /// The key.
    pub key: AggregatorKey,
    fetched_at: Duration,
    stale_at: Duration,
}

impl AggregatorKey {
    /// Reads a key that the caller pinned: one `HpkeConfig`, or a list as an aggregator serves it.
    pub fn pinned(bytes: &[u8]) -> Result<Self> {
        let configs = match HpkeConfig::decode(bytes) {
            Ok(config) => vec![config],
            Err(error) => HpkeConfig::decode_list(bytes).or(Err(error))?,
        };
        Self::first_supported(&configs)
    }

    /// Lists are best first, and may lead with suites that we lack.
    fn first_supported(configs: &[HpkeConfig<'_>]) -> Result<Self> {
        let mut reason = error!(Malformed, "the HpkeConfigList is empty");
        for config in configs {
            match PublicKey::new(config.suite, config.public_key) {
                Err(error) if error.kind() == &ErrorKind::Unsupported => reason = error,
                key => {
                    return Ok(Self { config_id: config.id, key: key?, config: config.encode()? });
                }
            }
        }
        Err(reason)
    }
}

impl Task {
    /// Reads the answer to [`Self::key_request`].
    pub fn read_key(
        &self,
        aggregator: Aggregator,
        response: &Response,
        now: Duration,
    ) -> Result<CachedKey> {
        if !response.is_success() {
            return Err(Problem::read(response).error(aggregator, "the request for its keys"));
        }
        let configs = if self.parameters.draft.keys.is_list {
            HpkeConfig::decode_list(&response.body)
        } else {
            HpkeConfig::decode(&response.body).map(|config| vec![config])
        };
        let key = configs
            .and_then(|configs| AggregatorKey::first_supported(&configs))
            .map_err(|error| error.within(&format_args!("{aggregator}'s keys")))?;
        Ok(CachedKey {
            key,
            fetched_at: now,
            stale_at: now.saturating_add(response.freshness(now)),
        })
    }

    /// Where the store keeps an aggregator's key, which may be one for this task alone.
    pub fn key_record_name(&self, aggregator: Aggregator) -> String {
        let (draft, url) = (self.parameters.draft.name, self.endpoint(aggregator).base());
        format!("dap/key/{draft}/{}/{url}", self.id)
    }
}

impl CachedKey {
    /// How much longer it may be used. A clock that was set back makes it stale too.
    pub fn freshness(&self, now: Duration) -> Duration {
        if now < self.fetched_at { Duration::ZERO } else { self.stale_at.saturating_sub(now) }
    }

    /// The key in a record, if there is one and it is fresh.
    pub fn from_record(record: &[u8], now: Duration) -> Option<Self> {
        let Record::Current(content) = Record::open(record) else { return None };
        let read = |reader: &mut Reader<'_>| {
            Ok(Self {
                fetched_at: Duration::from_secs(reader.u64()?),
                stale_at: Duration::from_secs(reader.u64()?),
                key: AggregatorKey::pinned(reader.rest())?,
            })
        };
        Reader::read_all(content, "the key", read).ok().filter(|key| !key.freshness(now).is_zero())
    }

    /// `fetched_at u64, stale_at u64, HpkeConfig`, in seconds. `None` if it may not be kept.
    pub fn to_record(&self) -> Option<Vec<u8>> {
        let [from, until] = [self.fetched_at, self.stale_at].map(|t| t.as_secs().to_be_bytes());
        (from != until).then(|| Record::seal(&[&from, &until, &self.key.config]))
    }

    /// A record without a key. It tells the next page that the browser's own copy is in doubt too.
    pub fn forgotten_record() -> Vec<u8> {
        Record::seal(&[])
    }
}
