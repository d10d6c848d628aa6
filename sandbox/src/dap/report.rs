//! A report as an aggregator reads it (DAP-09, section 4.4.2).

use veilkit::Result;
use veilkit::codec::{Reader, Writer};

pub struct Report<'a> {
    pub id: [u8; 16],
    pub time: u64,
    pub public_share: &'a [u8],
    pub leader: Ciphertext<'a>,
    pub helper: Ciphertext<'a>,
}

pub struct Ciphertext<'a> {
    pub config_id: u8,
    pub enc: &'a [u8],
    pub payload: &'a [u8],
}

impl<'a> Report<'a> {
    pub fn decode(bytes: &'a [u8]) -> Result<Self> {
        let ciphertext = |reader: &mut Reader<'a>| -> Result<_> {
            let config_id = reader.u8()?;
            Ok(Ciphertext { config_id, enc: reader.opaque::<2>()?, payload: reader.opaque::<4>()? })
        };
        Reader::read_all(bytes, "the report", |reader| {
            Ok(Self {
                id: reader.array()?,
                time: reader.u64()?,
                public_share: reader.opaque::<4>()?,
                leader: ciphertext(reader)?,
                helper: ciphertext(reader)?,
            })
        })
    }

    pub fn input_share_aad(&self, task_id: &[u8; 32]) -> Result<Vec<u8>> {
        let mut aad = [&task_id[..], &self.id, &self.time.to_be_bytes()].concat();
        aad.put_opaque::<4>("the public share", self.public_share)?;
        Ok(aad)
    }
}
