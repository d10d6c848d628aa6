//! A report as an aggregator reads it.

use veilkit::codec::{Reader, Writer};
use veilkit::{Result, ensure};

use super::config::Config;
use super::draft::Draft;

pub struct Report<'a> {
    pub id: [u8; 16],
    /// In the draft's unit.
    pub time: u64,
    pub public_extensions: &'a [u8],
    pub public_share: &'a [u8],
    /// The Leader's, then the Helper's.
    pub shares: [Ciphertext<'a>; 2],
}

pub struct Ciphertext<'a> {
    pub config_id: u8,
    pub enc: &'a [u8],
    pub payload: &'a [u8],
}

impl<'a> Report<'a> {
    /// The reports in the body of an upload, of which only DAP-18 has more than one.
    pub fn decode_upload(draft: Draft, body: &'a [u8]) -> Result<Vec<Self>> {
        let reports = Reader::read_all(body, "the report", |reader| {
            reader.items(|reader| match draft {
                Draft::Dap01 => Self::read_dap_01(reader),
                _ => Self::read(draft, reader),
            })
        })?;
        ensure!(reports.len() == 1 || draft == Draft::Dap18, Malformed, "that is not one report");
        Ok(reports)
    }

    pub fn aad(&self, task: &Config) -> Result<Vec<u8>> {
        let time = self.time.to_be_bytes();
        let mut aad = match task.draft {
            Draft::Dap01 => [&task.id[..], &time, &self.id].concat(),
            _ => [&task.id[..], &task.bound, &self.id, &time].concat(),
        };
        if matches!(task.draft, Draft::Dap01 | Draft::Dap18) {
            aad.put_opaque::<2>("the extensions", self.public_extensions)?;
        }
        if task.draft != Draft::Dap01 {
            aad.put_opaque::<4>("the public share", self.public_share)?;
        }
        Ok(aad)
    }

    fn read(draft: Draft, reader: &mut Reader<'a>) -> Result<Self> {
        Ok(Self {
            id: reader.array()?,
            time: reader.u64()?,
            public_extensions: if draft == Draft::Dap18 { reader.opaque::<2>()? } else { &[] },
            public_share: reader.opaque::<4>()?,
            shares: Ciphertext::read_two::<4>(reader)?,
        })
    }

    fn read_dap_01(reader: &mut Reader<'a>) -> Result<Self> {
        let _task_id = reader.bytes(32)?;
        Ok(Self {
            time: reader.u64()?,
            id: reader.array()?,
            public_extensions: reader.opaque::<2>()?,
            public_share: &[],
            shares: reader.nested::<2, _>(Ciphertext::read_two::<2>)?,
        })
    }
}

impl<'a> Ciphertext<'a> {
    /// `N` is the width of the payload's length.
    fn read_two<const N: usize>(reader: &mut Reader<'a>) -> Result<[Self; 2]> {
        let mut read = || -> Result<_> {
            let config_id = reader.u8()?;
            Ok(Self { config_id, enc: reader.opaque::<2>()?, payload: reader.opaque::<N>()? })
        };
        Ok([read()?, read()?])
    }
}
