//! Choosing an aggregator's key (section 4.4.1).

use core::time::Duration;

use super::Answer;
use super::messages::{Aggregator, HpkeConfig};
use super::problem::Problem;
use crate::hpke::{Ciphers, Kem, PublicKey, Sender};
use crate::prelude::*;
use crate::{Error, ErrorKind, Result, ensure, error};

/// A key that shares can be sealed to.
pub struct AggregatorKey {
    pub(super) config_id: u8,
    pub(super) key: PublicKey,
}

/// The keys of one aggregator that are worth a try, best first. It is never empty.
pub struct KeyList(Vec<AggregatorKey>);

impl KeyList {
    /// From one `HpkeConfig`, or a list as an aggregator serves it, the first for each of `kems`.
    /// Lists are best first, and may lead with keys that we cannot use.
    pub fn read(configs: &[u8], kems: &[Kem]) -> Result<Self> {
        let mut usable = Vec::<AggregatorKey>::new();
        let mut reason = error!(Malformed, "the HpkeConfigList is empty");
        for config in HpkeConfig::decode_any(configs)? {
            match PublicKey::with_any_kem(config.suite, config.public_key) {
                Ok(key) if usable.iter().any(|better| better.key.kem() == key.kem()) => {}
                Ok(key) if kems.contains(&key.kem()) => {
                    usable.push(AggregatorKey { config_id: config.id, key });
                }
                Ok(_) => reason = error!(Policy, "no key has a KEM that kems allows"),
                Err(error) => reason = error,
            }
        }
        if usable.is_empty() { Err(reason) } else { Ok(Self(usable)) }
    }

    /// The one that is tried first.
    pub fn best(&self) -> &AggregatorKey {
        &self.0[0]
    }

    /// Sets HPKE up with the first key that works, or else fails as the best one did.
    ///
    /// Each aggregator's list is gone through by itself. Otherwise a Leader could list a broken
    /// X-Wing key, and so get the Helper's share under a key that a quantum computer opens.
    pub(super) async fn sender(
        &self,
        info: &[u8],
        ciphers: &impl Ciphers,
    ) -> Result<(&AggregatorKey, Sender)> {
        let mut failure = None;
        for candidate in &self.0 {
            match candidate.key.sender(info, ciphers).await {
                Ok(sender) => return Ok((candidate, sender)),
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        Err(failure.expect("the list is never empty"))
    }
}

impl Answer {
    /// Fails unless this answer to a request for keys has a [key to use](KeyList::read).
    pub fn require_key(&self, aggregator: Aggregator, kems: &[Kem], now: Duration) -> Result<()> {
        if !self.response.is_success() {
            let error = Problem::read(self).error(aggregator, "the request for its keys");
            return Err(error.with_retry_after(self.response.retry_after(now)));
        }
        KeyList::read(&self.response.body, kems)
            .map(drop)
            .map_err(|error| error.within(&format_args!("{aggregator}'s keys")))
    }
}

/// Refuses one key for both aggregators, as a proxy with a wrong route would serve it.
pub fn require_distinct(leader: &AggregatorKey, helper: &AggregatorKey) -> Result<()> {
    ensure!(
        leader.key.as_bytes() != helper.key.as_bytes(),
        Policy,
        "the Leader and the Helper have the same key, and its holder could read the measurement"
    );
    Ok(())
}

/// Whether a failure to seal a report is the keys' fault, so that they must not be kept. A KEM that
/// would not load is not: the same keys may serve the next report.
pub fn are_to_blame(failure: &Error) -> bool {
    matches!(failure.kind(), ErrorKind::Malformed | ErrorKind::Policy)
}

#[cfg(test)]
mod tests {
    use core::pin::pin;
    use core::task::{Context, Poll, Waker};

    use super::Kem::{P256, X25519, XWing};
    use super::*;
    use crate::codec::Writer;
    use crate::hpke::{AeadKey, Agreement};

    const BROKEN: u8 = 0xff;

    /// Has these KEMs, and refuses a key that ends in [`BROKEN`].
    struct Host(&'static [Kem]);

    impl Ciphers for Host {
        async fn agree(&self, kem: Kem, recipient: &[u8]) -> Result<Option<Agreement>> {
            ensure!(self.0.contains(&kem), Internal, "not here");
            let agreement = Agreement { enc: Vec::new(), secret: vec![1; 32].into() };
            Ok((!recipient.ends_with(&[BROKEN])).then_some(agreement))
        }

        async fn encrypt(&self, _: &AeadKey, _: &[u8], _: &[u8]) -> Option<Vec<u8>> {
            None
        }

        async fn decrypt(&self, _: &AeadKey, _: &[u8]) -> Option<Vec<u8>> {
            None
        }
    }

    /// Each key ends in its ID.
    fn list(keys: &[(Kem, u8)]) -> Vec<u8> {
        let (mut configs, mut list) = (Vec::new(), Vec::new());
        for &(kem, id) in keys {
            let size = match kem {
                X25519 => 32,
                P256 => 65,
                XWing => 1216,
            };
            configs.put([&[id][..], &(kem as u16).to_be_bytes(), &[0, 1, 0, 1]].concat());
            configs.put_opaque::<2>("", &[vec![4; size - 1], vec![id]].concat()).unwrap();
        }
        list.put_opaque::<2>("", &configs).unwrap();
        list
    }

    #[test]
    fn the_first_key_that_works_is_used_and_only_broken_keys_are_blamed() {
        let (all, classical) = (&Kem::ALL[..], &[X25519, P256][..]);
        for (keys, allowed, host, expected) in [
            (&[(XWing, 1), (X25519, 2)][..], all, all, Ok(1)),
            (&[(P256, 1), (XWing, 2)], all, all, Ok(1)),
            (&[(XWing, 1), (X25519, 2)], classical, all, Ok(2)),
            (&[(XWing, 1), (X25519, 2)], all, classical, Ok(2)),
            (&[(XWing, BROKEN), (X25519, BROKEN), (P256, 3)], all, all, Ok(3)),
            (&[(XWing, 1), (X25519, 2)], &[XWing], classical, Err(false)),
            (&[(XWing, 1), (X25519, BROKEN)], all, classical, Err(false)),
            (&[(X25519, BROKEN), (X25519, 2)], all, all, Err(true)),
        ] {
            let (candidates, host) = (KeyList::read(&list(keys), allowed).unwrap(), Host(host));
            let context = &mut Context::from_waker(Waker::noop());
            let outcome = pin!(candidates.sender(b"", &host)).poll(context);
            let outcome = outcome.map_ok(|(key, _)| key.config_id).map_err(|e| are_to_blame(&e));
            assert_eq!(outcome, Poll::Ready(expected), "{keys:?}");
        }
    }
}
