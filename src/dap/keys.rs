//! Choosing an aggregator's key (section 4.4.1).

use super::Task;
use super::messages::{Aggregator, HpkeConfig};
use super::problem::Problem;
use crate::hpke::PublicKey;
use crate::http::Response;
use crate::prelude::*;
use crate::{ErrorKind, Result, error};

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
    pub fn read_key(&self, aggregator: Aggregator, response: &Response) -> Result<AggregatorKey> {
        if !response.is_success() {
            return Err(Problem::read(response).error(aggregator, "the request for its keys"));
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

    /// Where the store keeps an aggregator's key, which may be one for this task alone.
    pub fn key_record_name(&self, aggregator: Aggregator) -> String {
        let (draft, url) = (self.parameters.draft.name, self.endpoint(aggregator).base());
        format!("dap/key/{draft}/{}/{url}", self.id)
    }
}
