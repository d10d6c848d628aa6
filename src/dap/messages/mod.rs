//! The wire types of an upload (section 4.4), named as in the draft.

mod extension;
mod report;

use core::fmt;

pub use self::extension::{Extension, Extensions};
pub use self::report::{Header, HpkeCiphertext, Layout, Report};
use crate::codec::Reader;
use crate::hpke::Suite;
use crate::prelude::*;
use crate::{Result, text};

/// Displayed as unpadded base64url.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Id<const N: usize>(pub [u8; N]);

/// `opaque TaskID[32]`.
pub type TaskId = Id<32>;

/// `opaque ReportID[16]`.
pub type ReportId = Id<16>;

impl<const N: usize> fmt::Display for Id<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text::to_base64url(&self.0))
    }
}

/// Seconds since the Unix epoch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time(pub u64);

/// An aggregator, with its number in the draft's `Role`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aggregator {
    /// Takes uploads.
    Leader = 2,
    /// Hears from the Leader.
    Helper = 3,
}

impl fmt::Display for Aggregator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Leader => "the Leader",
            Self::Helper => "the Helper",
        })
    }
}

/// `id u8, kem u16, kdf u16, aead u16, opaque public_key<1..2^16-1>`.
#[derive(Clone, Copy, Debug)]
pub struct HpkeConfig<'a> {
    /// Tells an aggregator's keys apart.
    pub id: u8,
    /// The algorithms.
    pub suite: Suite,
    /// The KEM's encoding of the key.
    pub public_key: &'a [u8],
}

impl<'a> HpkeConfig<'a> {
    /// Reads one config.
    pub fn decode(bytes: &'a [u8]) -> Result<Self> {
        Reader::read_all(bytes, "the HpkeConfig", Self::read)
    }

    /// Reads `HpkeConfig HpkeConfigList<1..2^16-1>`.
    pub fn decode_list(bytes: &'a [u8]) -> Result<Vec<Self>> {
        Reader::read_all(bytes, "the HpkeConfigList", |reader| {
            reader.nested::<2, _>(|list| list.items(Self::read))
        })
    }

    /// Reads a list, or one config as dap-01 serves it. No bytes are both.
    pub fn decode_any(bytes: &'a [u8]) -> Result<Vec<Self>> {
        Self::decode(bytes).map(|config| vec![config]).or_else(|_| Self::decode_list(bytes))
    }

    fn read(reader: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            id: reader.u8()?,
            suite: Suite { kem: reader.u16()?, kdf: reader.u16()?, aead: reader.u16()? },
            public_key: reader.opaque::<2>()?,
        })
    }
}

/// DAP-18's list of the reports that failed: `report_id[16], error u8` for each.
#[derive(Debug, PartialEq, Eq)]
pub struct UploadErrors(pub Vec<(ReportId, u8)>);

impl UploadErrors {
    /// Reads the body of a successful upload's answer.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        Reader::read_all(bytes, "the Leader's list of upload errors", |reader| {
            reader.items(|status| Ok((Id(status.array()?), status.u8()?))).map(Self)
        })
    }
}
