//! The next nonce of a presentation context. Each function takes the note of those used, and gives
//! the nonce with the new note, or `None` if none is left below the limit.

use rand_core::Rng;

use super::Secrets;
use crate::arc::Limit;

/// A nonce that stays hidden can count up. The note is how many were used, as a `u64`.
pub(super) fn count(used: &[u8], limit: Limit) -> Option<(u32, Secrets)> {
    let next = if used.is_empty() { 0 } else { u64::from_be_bytes(used.try_into().ok()?) };
    let nonce = u32::try_from(next).ok().filter(|_| next < limit.get())?;
    Some((nonce, (next + 1).to_be_bytes().to_vec().into()))
}

/// A public nonce is drawn uniformly from the unused, since a counter would tell how many were
/// spent. The note is each used one as a `u32`, in increasing order.
pub(super) fn draw(used: &[u8], limit: Limit, rng: &mut impl Rng) -> Option<(u32, Secrets)> {
    let taken =
        || used.as_chunks::<4>().0.iter().map(|&bytes| u64::from(u32::from_be_bytes(bytes)));
    let free =
        limit.get().checked_sub(taken().filter(|&nonce| nonce < limit.get()).count() as u64)?;
    let rank = uniform_below(free, rng)?;
    let nonce = taken().fold(rank, |nonce, taken| nonce + u64::from(taken <= nonce));
    let (before, after) = used.split_at(4 * taken().filter(|&taken| taken < nonce).count());
    let nonce = u32::try_from(nonce).ok()?;
    Some((nonce, [before, &nonce.to_be_bytes(), after].concat().into()))
}

/// By rejection, so without bias.
fn uniform_below(bound: u64, rng: &mut impl Rng) -> Option<u64> {
    let unbiased = u64::MAX - u64::MAX.checked_rem(bound)?;
    core::iter::repeat_with(|| rng.next_u64())
        .find(|&draw| draw < unbiased)
        .map(|draw| draw % bound)
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;
    use crate::prelude::*;

    type Next<'a> = &'a mut dyn FnMut(&[u8], Limit) -> Option<(u32, Secrets)>;

    /// The nonces that come under each limit in turn, when at most `most` are taken under each.
    fn nonces(next: Next<'_>, limits: &[(u64, usize)]) -> Vec<Vec<u32>> {
        let mut used = Secrets::default();
        let under = |&(limit, most): &(u64, usize)| {
            let take = || {
                let nonce;
                (nonce, used) = next(&used, Limit::new(limit).unwrap())?;
                Some(nonce)
            };
            core::iter::from_fn(take).take(most).collect()
        };
        limits.iter().map(under).collect()
    }

    #[test]
    fn a_counter_goes_on_where_it_was_whatever_the_limit() {
        let limits = [(3, 9), (2, 9), (5, 9)];
        assert_eq!(nonces(&mut count, &limits), [vec![0, 1, 2], vec![], vec![3, 4]]);
        let (last, used) =
            count(&u64::from(u32::MAX).to_be_bytes(), Limit::new(1 << 32).unwrap()).unwrap();
        assert_eq!((last, count(&used, Limit::new(1 << 32).unwrap())), (u32::MAX, None));
    }

    #[test]
    fn each_nonce_is_drawn_once_however_the_limit_changes() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        let limits = [(50, 20), (10, 99), (50, 99), (10, 99)];
        let drawn = nonces(&mut |used, limit| draw(used, limit, rng), &limits);
        assert!(drawn[1].iter().all(|&nonce| nonce < 10) && drawn[3].is_empty());
        let mut all = drawn.concat();
        all.sort_unstable();
        assert_eq!(all, (0..50).collect::<Vec<_>>());
    }

    #[test]
    fn every_place_in_the_order_is_uniform() {
        let (rng, mut counts) = (&mut ChaCha8Rng::seed_from_u64(1), [[0; 5]; 5]);
        for _ in 0..5000 {
            let order = nonces(&mut |used, limit| draw(used, limit, rng), &[(5, 5)]).concat();
            for (place, nonce) in order.into_iter().enumerate() {
                counts[place][nonce as usize] += 1;
            }
        }
        assert!(
            counts.as_flattened().iter().all(|count| (900..1100).contains(count)),
            "{counts:?}"
        );
    }
}
