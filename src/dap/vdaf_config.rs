//! A VDAF as a task names it: a type, and a number for each parameter that the type has in the
//! task's draft. Options and task configurations are read and written by walking that list.

use super::vdaf_type::{Parameter, VdafType};
use super::{Draft, buckets};
use crate::bounded::Bounded;
use crate::codec::{Reader, Writer};
use crate::prelude::*;
use crate::vdaf::{Circuit, Kind, Range, Vdaf};
use crate::{Result, ensure, error};

/// A [`VdafType`] with its values.
#[derive(Clone, Debug)]
pub struct VdafConfig {
    vdaf_type: &'static VdafType,
    values: Vec<u64>,
}

impl VdafConfig {
    /// `values` are in the order of the type's parameters, each within its range.
    pub fn new(vdaf_type: &'static VdafType, values: Vec<u64>) -> Result<Self> {
        if vdaf_type.1 == [Parameter::Buckets] {
            buckets::require_rising(&values)?;
        }
        Ok(Self { vdaf_type, values })
    }

    /// As [`Self::new`] takes them.
    pub fn values(&self) -> &[u64] {
        &self.values
    }

    /// Which VDAF it is.
    pub fn vdaf_type(&self) -> &'static VdafType {
        self.vdaf_type
    }

    /// Each parameter with its value.
    pub fn parameters(&self) -> impl Iterator<Item = (Parameter, u64)> {
        self.vdaf_type.1.iter().copied().zip(self.values.iter().copied())
    }

    /// Reads the parameters of the VDAF that has this ID in `draft`.
    pub(super) fn decode(draft: &Draft, id: u32, parameters: &[u8]) -> Result<Self> {
        let vdaf_type = draft.vdaf_types.iter().find(|t| draft.vdaf.id_of(t.0).ok() == Some(id));
        let vdaf_type = vdaf_type.ok_or_else(|| {
            error!(Unsupported, "the task's VDAF, {id:#x}, is not one of {}", draft.name)
        })?;
        let values = Reader::read_all(parameters, "the VDAF's configuration", |reader| {
            let mut values = Vec::new();
            for parameter in vdaf_type.1 {
                let (name, value) = (parameter.name(), reader.unsigned(parameter.width())?);
                let fits = parameter.range().contains(&value);
                ensure!(fits, Malformed, "the VDAF's {name} cannot be {value}");
                values.push(value);
            }
            Ok(values)
        })?;
        Self::new(vdaf_type, values)
    }

    /// The VDAF's ID in `draft`, and its encoded parameters.
    pub(super) fn encode(&self, draft: &Draft) -> Result<(u32, Vec<u8>)> {
        let mut out = Vec::new();
        for (parameter, value) in self.parameters() {
            out.put(&value.to_be_bytes()[8 - parameter.width()..]);
        }
        Ok((draft.vdaf.id_of(self.vdaf_type.0)?, out))
    }

    /// The VDAF itself.
    pub fn instantiate(&self, draft: &Draft) -> Result<Vdaf> {
        let invalid =
            || error!(InvalidArgument, "a parameter of the VDAF is missing or out of range");
        if self.vdaf_type.0 == Kind::Poplar1 {
            return Vdaf::poplar1(
                draft.vdaf,
                self.bounded(Parameter::StringBits).ok_or_else(invalid)?,
            );
        }
        let circuit = self.circuit().ok_or_else(invalid)?;
        if self.vdaf_type.0 == Kind::SumVecMultiproof {
            let proofs = self.bounded(Parameter::Proofs).ok_or_else(invalid)?;
            return Vdaf::multiproof(draft.vdaf, circuit, proofs);
        }
        Vdaf::prio3(draft.vdaf, circuit)
    }

    fn circuit(&self) -> Option<Circuit> {
        let length = self.bounded(Parameter::Length);
        let (range, chunk_length) = (self.range(), self.bounded(Parameter::ChunkLength));
        Some(match self.vdaf_type {
            VdafType(Kind::Count, _) => Circuit::Count,
            VdafType(Kind::Sum, _) => Circuit::Sum { range: range? },
            VdafType(Kind::SumVec | Kind::SumVecMultiproof, _) => {
                Circuit::SumVec { length: length?, range: range?, chunk_length: chunk_length? }
            }
            VdafType(Kind::Histogram, [Parameter::Buckets]) => {
                Circuit::Buckets { boundaries: self.values.clone() }
            }
            VdafType(Kind::Histogram, _) => {
                Circuit::Histogram { length: length?, chunk_length: chunk_length? }
            }
            VdafType(Kind::MultihotCountVec, _) => Circuit::MultihotCountVec {
                length: length?,
                weight: range?,
                chunk_length: chunk_length?,
            },
            VdafType(Kind::L1BoundSum, _) => {
                Circuit::L1BoundSum { length: length?, range: range?, chunk_length: chunk_length? }
            }
            VdafType(Kind::Poplar1, _) => return None,
        })
    }

    /// The one parameter that limits values, however the draft states it.
    fn range(&self) -> Option<Range> {
        match self.value(Parameter::Bits) {
            Some(bits) => Range::of_bits(bits.try_into().ok()?),
            None => Range::up_to(
                self.value(Parameter::Max).or(self.value(Parameter::MaxWeight))?.into(),
            ),
        }
    }

    fn bounded<const MAX: u64>(&self, parameter: Parameter) -> Option<Bounded<1, MAX>> {
        Bounded::new(self.value(parameter)?)
    }

    fn value(&self, wanted: Parameter) -> Option<u64> {
        let index = self.vdaf_type.1.iter().position(|&parameter| parameter == wanted)?;
        self.values.get(index).copied()
    }
}
