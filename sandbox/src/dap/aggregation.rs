//! Verifies and adds up input shares, with the `prio` crate.

use std::fmt::Display;

use prio::codec::ParameterizedDecode;
use prio::flp::Type;
use prio::vdaf::prio3::Prio3;
use prio::vdaf::xof::XofTurboShake128;
use prio::vdaf::{Aggregatable, AggregateShare, Aggregator, Collector, PrepareTransition};
use serde::Deserialize;
use serde_json::Value;
use veilkit::{Error, Result, bail, ensure, error};

use crate::internal;

/// The longest measurement or chunk, which keeps `prio` within wasm's memory.
const MAX_ELEMENTS: u64 = 1 << 20;

/// The `vdaf` option of the client.
#[derive(Clone, Copy, Deserialize)]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum VdafConfig {
    Count,
    Sum { bits: u8 },
    SumVec { length: u32, bits: u8, chunk_length: u32 },
    Histogram { length: u32, chunk_length: u32 },
}

pub trait Aggregation {
    /// Adds one report, if its proof holds. The Leader's share comes first.
    fn add(&mut self, nonce: &[u8; 16], public_share: &[u8], shares: &[Vec<u8>; 2]) -> Result<()>;

    /// The total, or the list of totals, in decimal strings: JSON numbers would lose digits.
    fn unshard(&self, reports: usize) -> Result<Value>;
}

impl VdafConfig {
    pub fn start(self, verify_key: [u8; 16]) -> Result<Box<dyn Aggregation>> {
        let size = |length: u32, bits: u8| {
            let fits = u64::from(length) * u64::from(bits) <= MAX_ELEMENTS;
            ensure!(fits, TooLarge, "the sandbox takes at most {MAX_ELEMENTS} field elements");
            Ok::<_, Error>(length as usize)
        };
        match self {
            Self::Count => Running::start(Prio3::new_count(2), verify_key, total),
            Self::Sum { bits: 0 } => bail!(InvalidArgument, "vdaf: bits cannot be zero"),
            Self::Sum { bits } => Running::start(Prio3::new_sum(2, bits.into()), verify_key, total),
            Self::SumVec { length, bits, chunk_length } => {
                let (length, chunk_length) = (size(length, bits)?, size(chunk_length, 1)?);
                let vdaf = Prio3::new_sum_vec(2, bits.into(), length, chunk_length);
                Running::start(vdaf, verify_key, totals)
            }
            Self::Histogram { length, chunk_length } => {
                let vdaf = Prio3::new_histogram(2, size(length, 1)?, size(chunk_length, 1)?);
                Running::start(vdaf, verify_key, totals)
            }
        }
    }
}

struct Running<T: Type> {
    vdaf: Prio3<T, XofTurboShake128, 16>,
    verify_key: [u8; 16],
    sums: Vec<AggregateShare<T::Field>>,
    to_json: fn(T::AggregateResult) -> Value,
}

impl<T: Type + 'static> Running<T> {
    fn start(
        vdaf: Result<Prio3<T, XofTurboShake128, 16>, impl Display>,
        verify_key: [u8; 16],
        to_json: fn(T::AggregateResult) -> Value,
    ) -> Result<Box<dyn Aggregation>> {
        let vdaf = vdaf.map_err(|cause| error!(InvalidArgument, "vdaf: {cause}"))?;
        let zero = vdaf.aggregate(&(), []).map_err(internal)?;
        Ok(Box::new(Self { vdaf, verify_key, sums: vec![zero; 2], to_json }))
    }
}

impl<T: Type> Aggregation for Running<T> {
    fn add(&mut self, nonce: &[u8; 16], public_share: &[u8], shares: &[Vec<u8>; 2]) -> Result<()> {
        let Self { vdaf, verify_key, sums, .. } = self;
        let public = ParameterizedDecode::get_decoded_with_param(vdaf, public_share);
        let public = public.map_err(invalid)?;
        let prepare = |(id, share): (usize, &Vec<u8>)| {
            let share = ParameterizedDecode::get_decoded_with_param(&(&*vdaf, id), share);
            vdaf.prepare_init(verify_key, id, &(), nonce, &public, &share.map_err(invalid)?)
                .map_err(invalid)
        };
        let (states, verifiers): (Vec<_>, Vec<_>) =
            shares.iter().enumerate().map(prepare).collect::<Result<_>>()?;
        let message = vdaf.prepare_shares_to_prepare_message(&(), verifiers).map_err(invalid)?;
        let finish = |state| match vdaf.prepare_next(state, message.clone()).map_err(invalid)? {
            PrepareTransition::Finish(output) => Ok(output),
            PrepareTransition::Continue(..) => bail!(Internal, "Prio3 has only one round"),
        };
        let outputs = states.into_iter().map(finish).collect::<Result<Vec<_>>>()?;
        sums.iter_mut()
            .zip(&outputs)
            .try_for_each(|(sum, out)| sum.accumulate(out).map_err(internal))
    }

    fn unshard(&self, reports: usize) -> Result<Value> {
        self.vdaf.unshard(&(), self.sums.clone(), reports).map(self.to_json).map_err(internal)
    }
}

fn total(value: impl Display) -> Value {
    value.to_string().into()
}

fn totals(values: Vec<u128>) -> Value {
    values.into_iter().map(total).collect()
}

fn invalid(cause: impl Display) -> Error {
    error!(VerificationFailed, "the shares are not a valid measurement: {cause}")
}
