//! The one combinator that we need.

use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

/// Lets two futures wait at the same time.
pub async fn join<F: Future>(first: F, second: F) -> [F::Output; 2] {
    let (mut futures, mut outputs) = ([pin!(first), pin!(second)], [None, None]);
    poll_fn(|context| {
        for (future, output) in futures.iter_mut().zip(&mut outputs) {
            if output.is_none()
                && let Poll::Ready(ready) = future.as_mut().poll(context)
            {
                *output = Some(ready);
            }
        }
        match &mut outputs {
            [first @ Some(_), second @ Some(_)] => first
                .take()
                .zip(second.take())
                .map_or(Poll::Pending, |both| Poll::Ready(both.into())),
            _ => Poll::Pending,
        }
    })
    .await
}
