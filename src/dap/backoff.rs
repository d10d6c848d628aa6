//! How long to wait between attempts.

use core::time::Duration;

use rand_core::Rng;

const FIRST_WAIT: Duration = Duration::from_millis(500);
const LONGEST_WAIT: Duration = Duration::from_secs(30);
/// A server that asks for a longer wait gets no retry, and the caller gets its refusal.
const MAX_RETRY_AFTER: Duration = Duration::from_mins(1);

/// A number of waits, each twice the one before.
#[derive(Clone, Copy)]
pub(super) struct Backoff {
    retries_left: u32,
    wait: Duration,
}

impl Backoff {
    pub(super) fn new(retries: u32) -> Self {
        Self { retries_left: retries, wait: FIRST_WAIT }
    }

    /// The next wait, on top of what the server `asked` for. `None` if there is to be no retry.
    pub(super) fn next(&mut self, asked: Duration, rng: &mut impl Rng) -> Option<Duration> {
        self.retries_left = self.retries_left.checked_sub(1)?;
        // From half the wait to all of it, so that clients that failed together spread out.
        let jittered = self.wait * (128 + rng.next_u32() % 128) / 256;
        self.wait = LONGEST_WAIT.min(self.wait * 2);
        (asked <= MAX_RETRY_AFTER).then(|| asked + jittered)
    }
}
