//! How many requests one `prefetch` makes.

use crate::{Error, error};

/// The way from what is stored to the count that the caller asked for.
pub struct Refill {
    count: usize,
    /// How many tokens may still be asked for. It is set by what was missing at first, so that
    /// spending meanwhile cannot keep a prefetch going.
    allowance: Option<usize>,
}

impl Refill {
    /// Up to `count` stored tokens.
    pub fn new(count: usize) -> Self {
        Self { count, allowance: None }
    }

    /// Whether to ask for `size` more. `stored` is `None` once the wallet was cleared.
    pub fn next_request(&mut self, stored: Option<usize>, size: usize) -> bool {
        let missing = stored.map_or(0, |stored| self.count.saturating_sub(stored));
        let allowance = self.allowance.unwrap_or(missing);
        self.allowance = Some(allowance.saturating_sub(size));
        missing > 0 && allowance > 0
    }

    /// An issuer that grants only part of a batch is asked for no more, and the caller is warned.
    pub fn note_grant(&mut self, granted: usize, size: usize) -> Option<Error> {
        (granted < size).then(|| {
            self.allowance = Some(0);
            error!(Rejected, "the issuer gave {granted} of a batch's {size} tokens")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn requests_end_with_the_count_the_allowance_a_refusal_or_a_clearing() {
        // For a count of 10 in batches of 4: what is stored before each request, and what it gives.
        for (stored, granted, requests) in [
            ([0, 4, 8, 12].map(Some), 4, 3),
            ([9, 13, 0, 0].map(Some), 4, 1),
            ([10, 0, 0, 0].map(Some), 4, 0),
            ([2, 0, 0, 0].map(Some), 4, 2),
            ([0, 10, 0, 0].map(Some), 4, 1),
            ([0, 3, 6, 9].map(Some), 3, 1),
            ([Some(0), None, None, None], 4, 1),
        ] {
            let mut refill = Refill::new(10);
            let made = stored.iter().take_while(|&&stored| {
                let asks = refill.next_request(stored, 4);
                assert_eq!(refill.note_grant(granted, 4).is_some(), granted < 4);
                asks
            });
            assert_eq!(made.count(), requests, "{stored:?}");
        }
    }
}
