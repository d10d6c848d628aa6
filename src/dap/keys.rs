//! Choosing an aggregator's key (section 4.4.1).

use super::messages::{Aggregator, HpkeConfig};
use super::problem::rejection;
use crate::hpke::PublicKey;
use crate::http::Response;
use crate::{ErrorKind, Result, error};

/// A key that shares can be sealed to.
#[derive(Clone)]
pub struct AggregatorKey {
    pub(super) config_id: u8,
    pub(super) key: PublicKey,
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

    /// Reads the answer to [`Task::key_request`](super::Task::key_request).
    pub fn fetched(aggregator: Aggregator, response: &Response) -> Result<Self> {
        if !response.is_success() {
            return Err(rejection(aggregator, "the request for its keys", response));
        }
        HpkeConfig::decode_list(&response.body)
            .and_then(|configs| Self::first_supported(&configs))
            .map_err(|error| error.within(&format_args!("{aggregator}'s keys")))
    }

    /// Lists are best first, and may lead with suites that we lack.
    fn first_supported(configs: &[HpkeConfig<'_>]) -> Result<Self> {
        let mut reason = error!(Malformed, "the HpkeConfigList is empty");
        for config in configs {
            match PublicKey::new(config.suite, config.public_key) {
                Err(error) if error.kind() == &ErrorKind::Unsupported => reason = error,
                key => return Ok(Self { config_id: config.id, key: key? }),
            }
        }
        Err(reason)
    }
}
