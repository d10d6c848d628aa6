//! Poplar1 (section 8): a bit string whose prefixes the aggregators can count.

#[cfg(feature = "aes-vdafs")]
mod fixed_key;
#[cfg(feature = "aes-vdafs")]
mod idpf;
#[cfg(feature = "aes-vdafs")]
mod sharding;

use super::{Draft, Encoded, Measurement};
use crate::Result;
use crate::bounded::Positive16;

/// Poplar1 for strings of one length.
pub struct Poplar1 {
    /// The draft that defines it.
    pub draft: &'static Draft,
    /// Its algorithm ID.
    pub id: u32,
    /// The length of a string.
    pub bits: Positive16,
}

impl Poplar1 {
    /// Checks a measurement and copies it into the form that [`Self::shard`] takes.
    pub fn encode(&self, measurement: &impl Measurement) -> Result<Encoded> {
        Encoded::for_string(self.bits.as_usize(), measurement)
    }
}
