//! The client of the Distributed Aggregation Protocol (draft-ietf-ppm-dap). Sections are DAP-09's.

mod attempts;
mod backoff;
pub mod buckets;
pub mod delivery;
mod draft;
pub mod key_cache;
pub mod keys;
pub mod messages;
mod parameters;
pub mod pause;
mod problem;
pub mod queue;
mod sealing;
mod task;
pub mod taskprov;
#[cfg(feature = "telemetry")]
pub mod telemetry;
pub mod upload;
pub mod vdaf_config;
pub mod vdaf_type;

pub use attempts::Attempts;
pub use draft::Draft;
pub use parameters::{Endpoint, Lifetime, TaskParameters, TimePrecision};
pub use problem::Answer;
pub use sealing::{Unsealed, Unsharded};
pub use task::Task;
