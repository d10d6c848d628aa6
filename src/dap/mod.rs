//! The client of the Distributed Aggregation Protocol (draft-ietf-ppm-dap). Sections are DAP-09's.

mod draft;
pub mod keys;
pub mod messages;
mod parameters;
mod problem;
mod task;
pub mod taskprov;
pub mod upload;

pub use draft::Draft;
pub use parameters::{Endpoint, TaskParameters, TimePrecision, VdafConfig};
pub use task::{Task, Unsealed};
