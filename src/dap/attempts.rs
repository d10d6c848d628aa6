//! Whether to send a request again, and when.

use core::time::Duration;

use rand_core::Rng;

use super::backoff::Backoff;
use super::problem::{Answer, MISSING_TASK_ID, Problem, UNRECOGNIZED_TASK};
use super::taskprov;
use crate::http::Request;
use crate::prelude::*;

/// A request and its history. Its body stays the same in every attempt.
pub struct Attempts {
    request: Request,
    amendment: Option<Amendment>,
    backoff: Backoff,
    may_have_arrived: bool,
}

/// What is added to a request, once, if the server misses it.
pub(super) enum Amendment {
    /// This URL, after `missingTaskID`.
    NameTask(String),
    /// This `dap-taskprov` header, after `unrecognizedTask`.
    Advertise(String),
}

impl Attempts {
    /// Allows `retries` attempts after the first, and one more for the amendment.
    pub(super) fn new(request: Request, amendment: Option<Amendment>, retries: u32) -> Self {
        Self { request, amendment, backoff: Backoff::new(retries), may_have_arrived: false }
    }

    /// What to send next.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// How long to wait before sending again, or `None` if this attempt was the last.
    /// `answer` is `None` after a network failure, and `now` counts from the Unix epoch.
    pub fn next_delay(
        &mut self,
        answer: Option<&Answer>,
        now: Duration,
        rng: &mut impl Rng,
    ) -> Option<Duration> {
        if answer.is_some_and(|answer| self.amend(answer)) {
            return Some(Duration::ZERO);
        }
        let response = answer.map(|answer| &answer.response);
        match response.map(|response| response.status) {
            Some(429) => {}
            None | Some(500 | 502..=599) => self.may_have_arrived = true,
            Some(_) => return None,
        }
        let asked = response.and_then(|response| response.retry_after(now)).unwrap_or_default();
        self.backoff.next(asked, rng)
    }

    /// Whether an attempt failed in a way that leaves open if the server acted on it.
    pub fn may_have_arrived(&self) -> bool {
        self.may_have_arrived
    }

    fn amend(&mut self, answer: &Answer) -> bool {
        let asked_for = |amendment: &mut Amendment| {
            let problem = match amendment {
                Amendment::NameTask(_) => MISSING_TASK_ID,
                Amendment::Advertise(_) => UNRECOGNIZED_TASK,
            };
            !answer.response.is_success() && Problem::read(answer).is(problem)
        };
        match self.amendment.take_if(asked_for) {
            Some(Amendment::NameTask(url)) => self.request.url = url,
            Some(Amendment::Advertise(task)) => {
                self.request.headers.push((taskprov::HEADER.into(), task));
            }
            None => return false,
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;
    use crate::http::Response;

    const NOW: Duration = Duration::from_secs(784_111_777); // Sun, 06 Nov 1994 08:49:37 GMT

    fn answer(status: u16, retry_after: &str) -> Answer {
        let headers = vec![("retry-after".into(), retry_after.into())];
        Response { status, headers, body: Vec::new() }.into()
    }

    fn attempts(retries: u32) -> Attempts {
        Attempts::new(Request::get("https://leader.example/".into(), "*/*"), None, retries)
    }

    fn first_delay(response: &Answer) -> Option<Duration> {
        attempts(1).next_delay(Some(response), NOW, &mut ChaCha8Rng::seed_from_u64(1))
    }

    #[test]
    fn backoff_doubles_up_to_a_cap_until_retries_run_out() {
        let (mut attempts, mut rng) = (attempts(8), ChaCha8Rng::seed_from_u64(1));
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
    fn only_a_refusal_shows_that_an_attempt_had_no_effect() {
        for (status, may_have_arrived) in [(Some(429), false), (Some(504), true), (None, true)] {
            let (mut attempts, response) = (attempts(1), status.map(|status| answer(status, "")));
            attempts.next_delay(response.as_ref(), NOW, &mut ChaCha8Rng::seed_from_u64(1));
            assert_eq!(attempts.may_have_arrived(), may_have_arrived);
        }
    }
}
