//! When a gateway's keys are fetched.
//!
//! That request goes directly, so the gateway sees the address, and could tie it to an oblivious
//! request near it in time. So it is made seldom, and never at a moment of the gateway's choosing.

use core::time::Duration;

use super::GatewayKey;
use crate::codec::Reader;
use crate::http::{Request, Response};
use crate::prelude::*;
use crate::record::Record;
use crate::url::HttpUrl;
use crate::{Result, error};

const MINUTE: u64 = 60;
const HOUR: u64 = 60 * MINUTE;
/// For keys that come without a lifetime, or with `no-store`.
const USUAL_LIFETIME: u64 = 24 * HOUR;
const SHORTEST_LIFETIME: u64 = HOUR;
const LONGEST_LIFETIME: u64 = 7 * 24 * HOUR;
const SHORTEST_DELAY: u64 = 5 * MINUTE;
const DELAY_SPREAD: u32 = 600;

/// A gateway's keys, and their times in seconds since the Unix epoch.
pub struct StoredKeys {
    fetched_at: u64,
    /// From then on, new keys are asked for. If none can be had, these serve until they expire.
    due_at: u64,
    expires_at: u64,
    list: Vec<u8>,
}

impl StoredKeys {
    /// The request for the keys.
    pub fn request(url: &HttpUrl) -> Request {
        Request::get(url.as_str().into(), "application/ohttp-keys")
    }

    /// Where the store keeps them.
    pub fn record_name(url: &HttpUrl) -> String {
        format!("ohttp/keys/{}", url.as_str())
    }

    /// Reads the answer to [`Self::request`].
    pub fn from_response(response: Response, now: Duration) -> Result<Self> {
        let status = response.status;
        if !response.is_success() {
            let refusal =
                error!(Rejected, "the request for the gateway's keys got status {status}");
            return Err(refusal);
        }
        GatewayKey::choose(&response.body)?;
        let lifetime = match response.freshness(now).as_secs() {
            0 => USUAL_LIFETIME,
            given => given.clamp(SHORTEST_LIFETIME, LONGEST_LIFETIME),
        };
        let (fetched_at, expires_at) = (now.as_secs(), now.as_secs() + lifetime);
        Ok(Self { fetched_at, due_at: expires_at, expires_at, list: response.body })
    }

    /// `None` if the record is damaged or has expired. A clock that was set back ends it too.
    pub fn from_record(record: &[u8], now: Duration) -> Option<Self> {
        let Record::Current(content) = Record::open(record) else { return None };
        let stored = Reader::read_all(content, "the record", |reader| {
            let (fetched_at, due_at, expires_at) = (reader.u64()?, reader.u64()?, reader.u64()?);
            Ok(Self { fetched_at, due_at, expires_at, list: reader.rest().into() })
        });
        stored.ok().filter(|keys| {
            (keys.fetched_at..keys.expires_at).contains(&now.as_secs())
                && GatewayKey::choose(&keys.list).is_ok()
        })
    }

    /// `fetched_at u64, due_at u64, expires_at u64, list`.
    pub fn to_record(&self) -> Vec<u8> {
        let times = [self.fetched_at, self.due_at, self.expires_at].map(u64::to_be_bytes);
        Record::seal(&[times.as_flattened(), &self.list])
    }

    /// The keys as the gateway listed them.
    pub fn list(&self) -> &[u8] {
        &self.list
    }

    /// The list, unless new keys must be asked for first.
    pub fn usable(&self, now: Duration) -> Option<&[u8]> {
        (!self.is_due(now)).then_some(&self.list)
    }

    /// After a sign that the gateway has withdrawn the keys `used`: plans to ask for new ones. A
    /// plan that is still ahead stands.
    pub fn plan_refresh(&mut self, used: &[u8], now: Duration, random: u32) {
        let is_planned = !self.is_due(now) && self.due_at < self.expires_at;
        if self.list == used && !is_planned {
            self.delay(now, random);
        }
    }

    /// After a failure to get new keys: lets these serve for a while longer. Keys that are not due
    /// were fetched by another page meanwhile.
    pub fn postpone_refresh(&mut self, now: Duration, random: u32) {
        if self.is_due(now) {
            self.delay(now, random);
        }
    }

    fn is_due(&self, now: Duration) -> bool {
        now.as_secs() >= self.due_at
    }

    /// Makes the keys due at a random moment some minutes away.
    fn delay(&mut self, now: Duration, random: u32) {
        let planned = now.as_secs() + SHORTEST_DELAY + u64::from(random % DELAY_SPREAD);
        self.due_at = planned.min(self.expires_at);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const START: u64 = 1000;

    fn at(seconds: u64) -> Duration {
        Duration::from_secs(START + seconds)
    }

    fn fetched(cache_control: &str) -> StoredKeys {
        let body = [&[1, 0, 0x20][..], &[9; 32], &[0, 4, 0, 1, 0, 1]].concat();
        let headers = vec![("cache-control".into(), cache_control.into())];
        StoredKeys::from_response(Response { status: 200, headers, body }, at(0)).unwrap()
    }

    #[test]
    fn a_gateway_cannot_have_its_keys_fetched_for_each_request() {
        for (cache_control, lifetime) in [
            ("", 24 * HOUR),
            ("no-store", 24 * HOUR),
            ("max-age=1", HOUR),
            ("max-age=7200", 2 * HOUR),
            ("max-age=18446744073709551615", 168 * HOUR),
        ] {
            let record = fetched(cache_control).to_record();
            let read = |now| StoredKeys::from_record(&record, now).map(|keys| keys.is_due(now));
            assert_eq!((read(at(lifetime - 1)), read(at(lifetime))), (Some(false), None));
            assert_eq!(read(Duration::from_secs(START - 1)), None);
        }
    }

    #[test]
    fn a_refresh_is_minutes_away_and_further_refusals_do_not_move_it() {
        let mut keys = fetched("max-age=3600");
        let used = keys.list.clone();
        for (used, now, random, due) in [
            (&b"older keys"[..], 0, 0, 3600),
            (&used, 10, 599, 909),
            (&used, 20, 0, 909),
            (&used, 908, 0, 909),
            (&used, 909, 600, 1209),
            (&used, 3500, 0, 3600),
        ] {
            keys.plan_refresh(used, at(now), random);
            assert_eq!(keys.due_at - START, due);
        }
    }

    #[test]
    fn keys_that_were_due_serve_on_after_a_failed_fetch_and_fresh_ones_stay_fresh() {
        for (due, now, then_due) in
            [(600, 600, 900), (600, 599, 600), (3600, 9, 3600), (9, 3500, 3600)]
        {
            let mut keys = StoredKeys { due_at: START + due, ..fetched("max-age=3600") };
            assert_eq!(keys.usable(at(now)).is_some(), now < due);
            keys.postpone_refresh(at(now), 0);
            assert_eq!((keys.due_at - START, keys.usable(at(now)).is_some()), (then_due, true));
        }
    }
}
