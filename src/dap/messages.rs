//! The wire types of an upload (section 4.4), named as in the draft.

use std::fmt;

use zeroize::Zeroizing;

use crate::codec::{Reader, Writer};
use crate::hpke::Suite;
use crate::{Result, ensure, text};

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
        const SUBJECT: &str = "the HpkeConfigList";
        let list = Reader::read_all(bytes, SUBJECT, Reader::opaque::<2>)?;
        Reader::read_all(list, SUBJECT, |reader| {
            std::iter::from_fn(|| (!reader.is_empty()).then(|| Self::read(reader))).collect()
        })
    }

    fn read(reader: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            id: reader.u8()?,
            suite: Suite { kem: reader.u16()?, kdf: reader.u16()?, aead: reader.u16()? },
            public_key: reader.opaque::<2>()?,
        })
    }
}

/// `report_id[16], time u64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReportMetadata {
    /// Random, and the VDAF's nonce.
    pub id: ReportId,
    /// Rounded down to the task's precision.
    pub time: Time,
}

impl ReportMetadata {
    /// Encodes `InputShareAad`: `task_id[32], metadata, opaque public_share<0..2^32-1>`.
    pub fn input_share_aad(&self, task_id: &TaskId, public_share: &[u8]) -> Result<Vec<u8>> {
        let mut out = task_id.0.to_vec();
        self.write(&mut out);
        out.put_opaque::<4>("the public share", public_share)?;
        Ok(out)
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.put(self.id.0);
        out.put(self.time.0.to_be_bytes());
    }
}

/// `config_id u8, opaque enc<1..2^16-1>, opaque payload<1..2^32-1>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HpkeCiphertext<'a> {
    /// The [`HpkeConfig::id`] of the key.
    pub config_id: u8,
    /// The encapsulated key.
    pub enc: &'a [u8],
    /// An encrypted `PlaintextInputShare`.
    pub payload: &'a [u8],
}

impl<'a> HpkeCiphertext<'a> {
    fn read(reader: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            config_id: reader.u8()?,
            enc: reader.opaque::<2>()?,
            payload: reader.opaque::<4>()?,
        })
    }

    fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        out.push(self.config_id);
        out.put_opaque::<2>("the encapsulated key", self.enc)?;
        out.put_opaque::<4>("the encrypted share", self.payload)
    }
}

/// `metadata, opaque public_share<0..2^32-1>, leader, helper`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report<'a> {
    /// The ID and the time.
    pub metadata: ReportMetadata,
    /// The VDAF's public share.
    pub public_share: &'a [u8],
    /// The Leader's input share.
    pub leader: HpkeCiphertext<'a>,
    /// The Helper's input share.
    pub helper: HpkeCiphertext<'a>,
}

impl<'a> Report<'a> {
    /// Reads a report.
    pub fn decode(bytes: &'a [u8]) -> Result<Self> {
        Reader::read_all(bytes, "the report", |reader| {
            Ok(Self {
                metadata: ReportMetadata { id: Id(reader.array()?), time: Time(reader.u64()?) },
                public_share: reader.opaque::<4>()?,
                leader: HpkeCiphertext::read(reader)?,
                helper: HpkeCiphertext::read(reader)?,
            })
        })
    }

    /// Writes the report.
    pub fn encode(&self) -> Result<Vec<u8>> {
        const ROOM_FOR_THE_REST: usize = 512;
        let mut out = Vec::with_capacity(self.leader.payload.len() + ROOM_FOR_THE_REST);
        self.metadata.write(&mut out);
        out.put_opaque::<4>("the public share", self.public_share)?;
        self.leader.write(&mut out)?;
        self.helper.write(&mut out)?;
        Ok(out)
    }
}

/// `extension_type u16, opaque extension_data<0..2^16-1>`.
#[derive(Clone, Debug)]
pub struct Extension {
    /// The registry's number.
    pub extension_type: u16,
    /// What the type defines.
    pub data: Vec<u8>,
}

/// An encoded `Extension extensions<0..2^16-1>` in which no type repeats.
pub struct Extensions(Zeroizing<Vec<u8>>);

impl Extensions {
    /// Checks and encodes a list.
    pub fn new(extensions: &[Extension]) -> Result<Self> {
        let mut list = Zeroizing::new(Vec::new());
        for (index, Extension { extension_type, data }) in extensions.iter().enumerate() {
            ensure!(
                extensions[..index].iter().all(|other| other.extension_type != *extension_type),
                InvalidArgument,
                "the extension type {extension_type} is given twice"
            );
            list.put(extension_type.to_be_bytes());
            list.put_opaque::<2>("an extension's data", data)?;
        }
        let mut encoded = Zeroizing::new(Vec::new());
        encoded.put_opaque::<2>("the list of extensions", &list)?;
        Ok(Self(encoded))
    }

    /// Encodes `PlaintextInputShare`: `extensions, opaque payload<0..2^32-1>`.
    pub fn plaintext_input_share(&self, share: &[u8]) -> Result<Zeroizing<Vec<u8>>> {
        let mut out = Zeroizing::new(Vec::with_capacity(self.0.len() + 4 + share.len()));
        out.put(&*self.0);
        out.put_opaque::<4>("the input share", share)?;
        Ok(out)
    }
}
