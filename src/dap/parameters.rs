//! What every party to a task agrees on (section 4.2).

use super::Draft;
use crate::bounded::{Bounded, Positive8, Positive16, Positive32};
use crate::url::HttpUrl;
use crate::vdaf::{Bits, Circuit};
use crate::{Result, ensure};

/// In seconds, and exact as a JavaScript number.
pub type TimePrecision = Bounded<1, { (1 << 53) - 1 }>;

/// The parameters that a client needs.
#[derive(Clone, Debug)]
pub struct TaskParameters {
    /// The draft that the aggregators speak.
    pub draft: &'static Draft,
    /// The aggregator that takes uploads.
    pub leader: Endpoint,
    /// The other aggregator.
    pub helper: Endpoint,
    /// Report times are rounded down to a multiple of this.
    pub time_precision: TimePrecision,
    /// What is measured.
    pub vdaf: VdafConfig,
}

/// A VDAF that a task can name. We make reports for [`Self::Prio3`] alone.
#[derive(Clone, Copy, Debug)]
pub enum VdafConfig {
    /// One of the VDAF draft's Prio3 variants.
    Prio3(Circuit),
    /// Heavy hitters among bit strings.
    Poplar1 {
        /// The length of a string.
        bits: Positive16,
    },
    /// Janus's and Daphne's `Prio3SumVecField64MultiproofHmacSha256Aes128`.
    SumVecMultiproof {
        /// The number of summands.
        length: Positive32,
        /// The width of each.
        bits: Bits,
        /// How many bits one call of the gadget checks.
        chunk_length: Positive32,
        /// The number of proofs.
        proofs: Positive8,
    },
}

/// An aggregator's base URL.
#[derive(Clone, Debug)]
pub struct Endpoint(HttpUrl);

impl Endpoint {
    /// Accepts a secure URL to which paths can be appended.
    pub fn new(url: HttpUrl) -> Result<Self> {
        ensure!(
            !url.as_str().contains(['?', '#']),
            InvalidArgument,
            "an aggregator's URL has no query and no fragment"
        );
        url.require_secure().map(Self)
    }

    /// The URL as it was written, which is what a task ID is computed from.
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// The URL without a final slash, as `{leader}` and `{helper}` of section 4.3.
    pub(super) fn base(&self) -> &str {
        self.as_str().trim_end_matches('/')
    }
}
