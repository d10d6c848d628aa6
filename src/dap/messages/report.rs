//! A report and its parts (section 4.4.2).

use super::{Id, ReportId, TaskId};
use crate::Result;
use crate::codec::{Reader, Writer};
use crate::prelude::*;
use crate::secret::SecretVec;

/// The order of a report's fields, named for the first of our drafts that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// `task_id[32], time u64, id[16], extensions<0..2^16-1>, ciphertexts<1..2^16-1>`.
    Dap01,
    /// `id[16], time u64, public_share<0..2^32-1>, leader, helper`.
    Dap07,
    /// `id[16], time u64, extensions<0..2^16-1>, public_share<0..2^32-1>, leader, helper`.
    Dap18,
}

/// What a report says in the clear, and each of its ciphertexts is bound to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header<'a> {
    /// On the wire in DAP-01 alone.
    pub task_id: TaskId,
    /// Random, and the VDAF's nonce.
    pub id: ReportId,
    /// In seconds, or in DAP-18 in units of the task's precision.
    pub time: u64,
    /// An encoded list, without its length.
    pub public_extensions: &'a [u8],
    /// The VDAF's public share.
    pub public_share: &'a [u8],
}

/// `config_id u8, opaque enc<1..2^16-1>, opaque payload<1..2^32-1>`; in DAP-01, `payload<1..2^16-1>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HpkeCiphertext<'a> {
    /// The [`HpkeConfig::id`](super::HpkeConfig::id) of the key.
    pub config_id: u8,
    /// The encapsulated key.
    pub enc: &'a [u8],
    /// An encrypted [`Layout::plaintext`].
    pub payload: &'a [u8],
}

/// One measurement, as it is uploaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report<'a> {
    /// What is not encrypted.
    pub header: Header<'a>,
    /// The Leader's input share, then the Helper's.
    pub shares: [HpkeCiphertext<'a>; 2],
}

impl Layout {
    /// `PlaintextInputShare`: `extensions<0..2^16-1>, payload<0..2^32-1>`. DAP-01 has the bare share.
    pub fn plaintext(self, extensions: &[u8], share: &[u8]) -> Result<SecretVec> {
        let mut out = SecretVec::with_capacity(2 + extensions.len() + 4 + share.len());
        if self == Self::Dap01 {
            out.put(share);
        } else {
            out.put_opaque::<2>("the list of extensions", extensions)?;
            out.put_opaque::<4>("the input share", share)?;
        }
        Ok(out)
    }
}

impl<'a> Header<'a> {
    /// `InputShareAad`: the task's ID, its configuration where the draft binds that, and the header.
    pub fn aad(&self, layout: Layout, task_config: &[u8]) -> Result<Vec<u8>> {
        let mut out = [&self.task_id.0, task_config].concat();
        self.write(layout, &mut out)?;
        Ok(out)
    }

    fn read(layout: Layout, task_id: TaskId, reader: &mut Reader<'a>) -> Result<Self> {
        let (time, id) = if layout == Layout::Dap01 {
            (reader.u64()?, Id(reader.array()?))
        } else {
            let id = Id(reader.array()?);
            (reader.u64()?, id)
        };
        let public_extensions = if layout == Layout::Dap07 { &[] } else { reader.opaque::<2>()? };
        let public_share = if layout == Layout::Dap01 { &[] } else { reader.opaque::<4>()? };
        Ok(Self { task_id, id, time, public_extensions, public_share })
    }

    /// All but the task's ID.
    fn write(&self, layout: Layout, out: &mut Vec<u8>) -> Result<()> {
        let (id, time) = (&self.id.0[..], &self.time.to_be_bytes()[..]);
        out.put(if layout == Layout::Dap01 { [time, id] } else { [id, time] }.concat());
        if layout != Layout::Dap07 {
            out.put_opaque::<2>("the list of extensions", self.public_extensions)?;
        }
        if layout != Layout::Dap01 {
            out.put_opaque::<4>("the public share", self.public_share)?;
        }
        Ok(())
    }
}

impl<'a> HpkeCiphertext<'a> {
    fn read(layout: Layout, reader: &mut Reader<'a>) -> Result<Self> {
        let (config_id, enc) = (reader.u8()?, reader.opaque::<2>()?);
        let payload =
            if layout == Layout::Dap01 { reader.opaque::<2>()? } else { reader.opaque::<4>()? };
        Ok(Self { config_id, enc, payload })
    }

    fn write(&self, layout: Layout, out: &mut Vec<u8>) -> Result<()> {
        out.push(self.config_id);
        out.put_opaque::<2>("the encapsulated key", self.enc)?;
        match layout {
            Layout::Dap01 => out.put_opaque::<2>("an encrypted share of dap-01", self.payload),
            _ => out.put_opaque::<4>("an encrypted share", self.payload),
        }
    }
}

impl<'a> Report<'a> {
    /// Reads a report that is taken to be for `task_id`, unless it names a task itself.
    pub fn decode(layout: Layout, task_id: TaskId, bytes: &'a [u8]) -> Result<Self> {
        let shares = |reader: &mut Reader<'a>| {
            Ok([HpkeCiphertext::read(layout, reader)?, HpkeCiphertext::read(layout, reader)?])
        };
        Reader::read_all(bytes, "the report", |reader| {
            if layout != Layout::Dap01 {
                let header = Header::read(layout, task_id, reader)?;
                return Ok(Self { header, shares: shares(reader)? });
            }
            let header = Header::read(layout, Id(reader.array()?), reader)?;
            Ok(Self { header, shares: reader.nested::<2, _>(shares)? })
        })
    }

    /// Writes the report.
    pub fn encode(&self, layout: Layout) -> Result<Vec<u8>> {
        const ROOM_FOR_THE_REST: usize = 512;
        let shares =
            |out: &mut _| self.shares.iter().try_for_each(|share| share.write(layout, out));
        if layout == Layout::Dap01 {
            let (mut out, mut list) = (self.header.aad(layout, &[])?, Vec::new());
            shares(&mut list)?;
            out.put_opaque::<2>("the list of shares of dap-01", &list)?;
            return Ok(out);
        }
        let mut out = Vec::with_capacity(self.shares[0].payload.len() + ROOM_FOR_THE_REST);
        self.header.write(layout, &mut out)?;
        shares(&mut out)?;
        Ok(out)
    }
}
