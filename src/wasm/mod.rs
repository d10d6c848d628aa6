//! The boundary to JavaScript, for the glue in `js/`. It converts values and decides nothing.
//!
//! Callers' values arrive as they are and are read by [`input::Input`], so that a wrong one gets an
//! error that names it, where the generated bindings would coerce it or trap.

pub mod exchange;
pub mod input;
pub mod output;
#[cfg(any(feature = "dap", feature = "tokens"))]
mod record;

#[cfg(feature = "dap")]
mod dap;
#[cfg(feature = "receipts")]
mod receipts;
#[cfg(feature = "ecdsa")]
mod signature;
#[cfg(feature = "tokens")]
mod tokens;

use std::time::Duration;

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
pub fn now() -> Duration {
    Duration::from_millis(input::exact_integer(js_sys::Date::now().floor()).unwrap_or(0))
}
