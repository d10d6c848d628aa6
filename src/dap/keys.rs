//! Choosing an aggregator's key (section 4.4.1).

use core::time::Duration;

use super::Answer;
use super::messages::{Aggregator, HpkeConfig};
use super::problem::Problem;
use crate::hpke::{Kem, PublicKey};
use crate::{Result, ensure, error};

/// A key that shares can be sealed to.
pub struct AggregatorKey {
    pub(super) config_id: u8,
    pub(super) key: PublicKey,
}

impl AggregatorKey {
    /// From one `HpkeConfig`, or a list as an aggregator serves it, the first with one of `kems`.
    /// Lists are best first, and may lead with keys that we cannot use.
    pub fn choose(configs: &[u8], kems: &[Kem]) -> Result<Self> {
        let mut reason = error!(Malformed, "the HpkeConfigList is empty");
        for config in HpkeConfig::decode_any(configs)? {
            match PublicKey::with_any_kem(config.suite, config.public_key) {
                Ok(key) if kems.contains(&key.kem()) => {
                    return Ok(Self { config_id: config.id, key });
                }
                Ok(_) => reason = error!(Policy, "no key has a KEM that kems allows"),
                Err(error) => reason = error,
            }
        }
        Err(reason)
    }
}

impl Answer {
    /// Fails unless this answer to a request for keys has a key to [choose](AggregatorKey::choose).
    pub fn require_key(&self, aggregator: Aggregator, kems: &[Kem], now: Duration) -> Result<()> {
        if !self.response.is_success() {
            let error = Problem::read(self).error(aggregator, "the request for its keys");
            return Err(error.with_retry_after(self.response.retry_after(now)));
        }
        AggregatorKey::choose(&self.response.body, kems)
            .map(drop)
            .map_err(|error| error.within(&format_args!("{aggregator}'s keys")))
    }
}

/// Refuses one key for both aggregators, as a proxy with a wrong route would serve it.
pub fn require_distinct([leader, helper]: &[AggregatorKey; 2]) -> Result<()> {
    ensure!(
        leader.key.as_bytes() != helper.key.as_bytes(),
        Policy,
        "the Leader and the Helper have the same key, and its holder could read the measurement"
    );
    Ok(())
}
