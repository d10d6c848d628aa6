//! What to make of an aggregator's answer, or of its silence (section 4.4.2).

use std::time::{Duration, UNIX_EPOCH};

use rand_core::Rng;

use super::messages::Aggregator;
use super::problem::{OUTDATED_CONFIG, rejection};
use crate::http::Response;
use crate::{Error, ErrorKind};

const FIRST_BACKOFF: Duration = Duration::from_millis(500);
const MAX_BACKOFF: Duration = Duration::from_secs(30);
/// A server that asks for a longer wait gets no retry, and the caller gets its refusal.
const MAX_RETRY_AFTER: Duration = Duration::from_mins(1);

/// The history of one request, whose bytes stay the same in every attempt.
pub struct Attempts {
    retries_left: u32,
    backoff: Duration,
    /// An attempt failed in a way that leaves open whether the server acted on it.
    in_doubt: bool,
}

/// The end of an upload.
#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The Leader has the report.
    Accepted,
    /// The report's key is out of date.
    StaleKey {
        /// The Leader's words.
        error: Error,
        /// No attempt can have been counted, so a new report of the same measurement is safe.
        may_reseal: bool,
    },
    /// The Leader refused for another reason.
    Refused(Error),
}

impl Attempts {
    /// Allows `retries` attempts after the first.
    pub fn new(retries: u32) -> Self {
        Self { retries_left: retries, backoff: FIRST_BACKOFF, in_doubt: false }
    }

    /// How long to wait before sending again, or `None` if this attempt was the last.
    /// `response` is `None` after a network failure, and `now` counts from the Unix epoch.
    pub fn next_delay(
        &mut self,
        response: Option<&Response>,
        now: Duration,
        rng: &mut impl Rng,
    ) -> Option<Duration> {
        match response.map(|response| response.status) {
            Some(429) => {}
            None | Some(500 | 502..=599) => self.in_doubt = true,
            Some(_) => return None,
        }
        self.retries_left = self.retries_left.checked_sub(1)?;
        let asked = response.and_then(|response| retry_after(response, now)).unwrap_or_default();

        // From half the backoff to all of it, so that clients that failed together spread out.
        let jittered = self.backoff * (128 + rng.next_u32() % 128) / 256;
        self.backoff = MAX_BACKOFF.min(self.backoff * 2);
        (asked <= MAX_RETRY_AFTER).then(|| asked + jittered)
    }

    /// Judges the Leader's last answer to an upload. Any 2xx is a success: Janus sends 200, not 201.
    pub fn verdict(&self, response: &Response) -> Verdict {
        if response.is_success() {
            return Verdict::Accepted;
        }
        let error = rejection(Aggregator::Leader, "the upload", response);
        match error.kind() {
            ErrorKind::Rejected { problem: Some(problem), .. } if problem == OUTDATED_CONFIG => {
                Verdict::StaleKey { error, may_reseal: !self.in_doubt }
            }
            _ => Verdict::Refused(error),
        }
    }
}

/// RFC 9110, section 10.2.3: seconds, or a date.
fn retry_after(response: &Response, now: Duration) -> Option<Duration> {
    let value = response.header("retry-after")?;
    value.parse().map(Duration::from_secs).ok().or_else(|| {
        let date = httpdate::parse_http_date(value).ok()?;
        date.duration_since(UNIX_EPOCH).ok()?.checked_sub(now)
    })
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;

    const NOW: Duration = Duration::from_secs(784_111_777); // Sun, 06 Nov 1994 08:49:37 GMT

    fn answer(status: u16, retry_after: &str) -> Response {
        let headers = vec![("retry-after".into(), retry_after.into())];
        let body = format!(r#"{{"type": "urn:ietf:params:ppm:dap:error:{OUTDATED_CONFIG}"}}"#);
        Response { status, headers, body: body.into() }
    }

    fn first_delay(response: &Response) -> Option<Duration> {
        Attempts::new(1).next_delay(Some(response), NOW, &mut ChaCha8Rng::seed_from_u64(1))
    }

    #[test]
    fn backoff_doubles_up_to_a_cap_until_retries_run_out() {
        let (mut attempts, mut rng) = (Attempts::new(8), ChaCha8Rng::seed_from_u64(1));
        for most in [500, 1000, 2000, 4000, 8000, 16_000, 30_000, 30_000] {
            let delay = attempts.next_delay(None, NOW, &mut rng).unwrap().as_millis();
            assert!((most / 2..most).contains(&delay), "{delay} of {most}");
        }
        assert_eq!(attempts.next_delay(None, NOW, &mut rng), None);
    }

    #[test]
    fn only_passing_faults_are_retried() {
        let retried = |status: &u16| first_delay(&answer(*status, "")).is_some();
        assert!([429, 500, 502, 503].iter().all(retried));
        assert!(![200, 201, 400, 404, 501].iter().any(retried));
    }

    #[test]
    fn retry_after_is_obeyed_within_reason() {
        let seconds = |value| first_delay(&answer(429, value)).map(|delay| delay.as_secs());
        assert_eq!(seconds("30"), Some(30));
        assert_eq!(seconds("Sun, 06 Nov 1994 08:49:47 GMT"), Some(10));
        assert_eq!(seconds("Sun, 06 Nov 1994 08:00:00 GMT"), Some(0));
        assert_eq!(seconds("61"), None);
        assert_eq!(seconds("18446744073709551615"), None);
    }

    #[test]
    fn a_report_that_may_have_arrived_is_never_resealed() {
        for (earlier, safe) in [(Some(429), true), (Some(504), false), (None, false)] {
            let mut attempts = Attempts::new(1);
            let earlier = earlier.map(|status| answer(status, ""));
            attempts.next_delay(earlier.as_ref(), NOW, &mut ChaCha8Rng::seed_from_u64(1));
            let verdict = attempts.verdict(&answer(400, ""));
            assert!(matches!(verdict, Verdict::StaleKey { may_reseal, .. } if may_reseal == safe));
        }
    }
}
