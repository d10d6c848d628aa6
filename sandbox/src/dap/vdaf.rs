//! A task's VDAF, from the client's `vdaf` option or from a task configuration.

use serde::Deserialize;
use veilkit::codec::Reader;
use veilkit::{Result, bail, ensure, error};

use super::draft::Draft;

/// The longest measurement or chunk, which keeps `prio` within wasm's memory.
const MAX_ELEMENTS: u64 = 1 << 20;

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    #[default]
    Count,
    Sum,
    SumVec,
    Histogram,
    MultihotCountVec,
    L1BoundSum,
    Poplar1,
    #[serde(rename = "sumVecField64MultiproofHmacSha256Aes128")]
    Multiproof,
}

/// A parameter that is not given is zero, which no VDAF accepts.
#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Vdaf {
    #[serde(rename = "type")]
    pub kind: Kind,
    pub buckets: Vec<u64>,
    pub proofs: u8,
    bits: u64,
    #[serde(alias = "maxWeight")]
    max: u64,
    length: u64,
    chunk_length: u64,
}

/// A field of a task configuration, with its width in bytes.
#[derive(Clone, Copy)]
enum Field {
    Bits(usize),
    Max,
    Length,
    Chunk,
    Proofs,
}

/// Each draft's VDAFs by codepoint.
fn registry(draft: Draft) -> &'static [(u32, Kind, &'static [Field])] {
    use Field::{Bits, Chunk, Length, Max, Proofs};
    match draft {
        Draft::Dap01 => &[],
        Draft::Dap07 => &[
            (0, Kind::Count, &[]),
            (1, Kind::Sum, &[Bits(1)]),
            (2, Kind::SumVec, &[Bits(1), Length, Chunk]),
            (3, Kind::Histogram, &[Length, Chunk]),
            (0x1000, Kind::Poplar1, &[Bits(2)]),
        ],
        Draft::Dap09 => &[
            (0, Kind::Count, &[]),
            (1, Kind::Sum, &[Bits(1)]),
            (2, Kind::SumVec, &[Length, Bits(1), Chunk]),
            (3, Kind::Histogram, &[Length, Chunk]),
            (0x1000, Kind::Poplar1, &[Bits(2)]),
            (0xffff_1003, Kind::Multiproof, &[Length, Bits(1), Chunk, Proofs]),
        ],
        Draft::Dap18 => &[
            (1, Kind::Count, &[]),
            (2, Kind::Sum, &[Max]),
            (3, Kind::SumVec, &[Length, Max, Chunk]),
            (4, Kind::Histogram, &[Length, Chunk]),
            (5, Kind::MultihotCountVec, &[Length, Chunk, Max]),
            (6, Kind::Poplar1, &[Bits(2)]),
            (7, Kind::L1BoundSum, &[Length, Max, Chunk]),
        ],
    }
}

impl Vdaf {
    /// Reads the parameters of the VDAF with this codepoint.
    pub fn decode(draft: Draft, id: u32, parameters: &[u8]) -> Result<Self> {
        let Some(&(_, kind, fields)) = registry(draft).iter().find(|entry| entry.0 == id) else {
            bail!(Unsupported, "the sandbox does not have the VDAF {id:#x}")
        };
        let mut vdaf = Self { kind, ..Self::default() };
        Reader::read_all(parameters, "the VDAF's configuration", |reader| {
            for field in fields {
                match *field {
                    Field::Bits(width) => vdaf.bits = reader.unsigned(width)?,
                    Field::Max => vdaf.max = reader.u64()?,
                    Field::Length => vdaf.length = reader.u32()?.into(),
                    Field::Chunk => vdaf.chunk_length = reader.u32()?.into(),
                    Field::Proofs => vdaf.proofs = reader.u8()?,
                }
            }
            Ok(vdaf)
        })
    }

    /// The codepoint and the parameters.
    pub fn encode(&self, draft: Draft) -> Result<(u32, Vec<u8>)> {
        let entry = registry(draft).iter().find(|entry| entry.1 == self.kind);
        let &(id, _, fields) = entry.ok_or_else(|| lacking(draft))?;
        let encode = |field: &Field| {
            let (value, width) = match *field {
                Field::Bits(width) => (self.bits, width),
                Field::Max => (self.max, 8),
                Field::Length => (self.length, 4),
                Field::Chunk => (self.chunk_length, 4),
                Field::Proofs => (self.proofs.into(), 1),
            };
            value.to_be_bytes().into_iter().skip(8 - width)
        };
        Ok((id, fields.iter().flat_map(encode).collect()))
    }

    pub fn bits(&self) -> Result<u16> {
        positive("bits", self.bits)
    }

    pub fn max<T: TryFrom<u64>>(&self) -> Result<T> {
        positive("max", self.max)
    }

    pub fn length(&self) -> Result<usize> {
        let width = match self.kind {
            Kind::Histogram | Kind::MultihotCountVec => 1,
            _ => self.bits.max(u64::from(u64::BITS - self.max.leading_zeros())),
        };
        size("length", self.length, width)
    }

    pub fn chunk_length(&self) -> Result<usize> {
        size("chunkLength", self.chunk_length, self.proofs.max(1).into())
    }
}

pub fn lacking(draft: Draft) -> veilkit::Error {
    error!(Unsupported, "{} does not have this VDAF", draft.name())
}

fn size(name: &str, count: u64, width: u64) -> Result<usize> {
    let fits = count.saturating_mul(width) <= MAX_ELEMENTS;
    ensure!(fits, TooLarge, "the sandbox takes at most {MAX_ELEMENTS} field elements");
    positive(name, count)
}

fn positive<T: TryFrom<u64>>(name: &str, value: u64) -> Result<T> {
    let fitting = value.try_into().ok().filter(|_| value > 0);
    fitting.ok_or_else(|| error!(InvalidArgument, "vdaf: {name} is missing, zero or too large"))
}
