//! Choosing an aggregator's key (section 4.4.1).

use core::time::Duration;

use super::Task;
use super::messages::{Aggregator, HpkeConfig};
use super::problem::Problem;
use crate::hpke::PublicKey;
use crate::http::Response;
use crate::prelude::*;
use crate::{ErrorKind, Result, ensure, error};

/// A key that shares can be sealed to.
#[derive(Clone)]
pub struct AggregatorKey {
    pub(super) config_id: u8,
    pub(super) key: PublicKey,
    /// The encoded `HpkeConfig`, which is what the store keeps.
    pub config: Vec<u8>,
}

impl AggregatorKey {
    /// Reads a key that was pinned or stored: one `HpkeConfig`, or a list as an aggregator serves it.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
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
                Err(error) if error.kind() == ErrorKind::Unsupported => reason = error,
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
    ) -> Result<AggregatorKey> {
        if !response.is_success() {
            let error = Problem::read(response).error(aggregator, "the request for its keys");
            return Err(error.with_retry_after(response.retry_after(now)));
        }
        let configs = if self.parameters.draft.keys.is_list {
            HpkeConfig::decode_list(&response.body)
        } else {
            HpkeConfig::decode(&response.body).map(|config| vec![config])
        };
        configs
            .and_then(|configs| AggregatorKey::first_supported(&configs))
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
