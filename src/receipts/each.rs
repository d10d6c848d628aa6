//! `collect` into a `Result`, as a plain loop. The library's is half a kilobyte at each use.

use crate::Result;
use crate::prelude::*;

pub(super) fn each<T, U>(
    items: impl IntoIterator<Item = T>,
    read: impl Fn(T) -> Result<U>,
) -> Result<Vec<U>> {
    let mut all = Vec::new();
    for item in items {
        all.push(read(item)?);
    }
    Ok(all)
}
