//! The boundary to JavaScript, for the glue in `js/`. It converts values and decides nothing.
//!
//! Callers' values arrive as they are and are read by [`input::Input`], so that a wrong one gets an
//! error that names it, where the generated bindings would coerce it or trap.

pub mod exchange;
pub mod input;
pub mod output;
mod parts;
#[cfg(any(
    feature = "module-authors",
    feature = "module-batches",
    feature = "module-dap",
    feature = "module-ohttp",
    feature = "module-receipts",
    feature = "module-tokens",
    feature = "module-type2"
))]
mod platform;
#[cfg(any(
    feature = "module-dap",
    feature = "module-ohttp",
    feature = "module-tokens",
    feature = "module-type2"
))]
mod record;
#[cfg(all(feature = "module", target_arch = "wasm32"))]
mod runtime;

#[cfg(feature = "module-dap")]
mod dap;
#[cfg(feature = "module-ohttp")]
mod ohttp;
#[cfg(feature = "module-receipts")]
mod receipts;
#[cfg(feature = "module-telemetry")]
mod telemetry;
#[cfg(any(feature = "module-tokens", feature = "module-type2"))]
mod tokens;

use core::time::Duration;

use getrandom::SysRng;
use rand_core::{CryptoRng, UnwrapErr};

use crate::{Result, error};

/// The platform's random source. It is tried once here, so that its absence is an error, not a trap.
pub fn rng() -> Result<impl CryptoRng> {
    getrandom::fill(&mut [0])
        .map_err(|_| error!(Internal, "crypto.getRandomValues is missing, or failed"))?;
    Ok(UnwrapErr(SysRng))
}

/// The platform's clock, from the Unix epoch.
#[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the cast saturates")]
pub fn now() -> Duration {
    Duration::from_millis(js_sys::Date::now() as u64)
}
