//! What VDAF-07 and -08 share. It is compiled twice, for two releases of `prio` whose traits are
//! alike in all but the crate.

use super::prio::codec::ParameterizedDecode;
use super::prio::idpf::IdpfInput;
use super::prio::vdaf::poplar1::Poplar1AggregationParam;
use super::prio::vdaf::prio3::Prio3;
use super::prio::vdaf::{Aggregatable, Aggregator, Collector, PrepareTransition, VdafError};
use serde_json::Value;
use veilkit::Result;

use crate::common::internal;
use crate::dap::tally::{Opened, Setup, Step, Tally, Total, invalid, refused, verify};
use crate::dap::vdaf::{Kind, lacking};

pub fn start(setup: &Setup<'_>) -> Result<Box<dyn Tally>> {
    let vdaf = &setup.task.vdaf;
    let (bits, length, chunk) = (vdaf.bits().map(usize::from), vdaf.length(), vdaf.chunk_length());
    match vdaf.kind {
        Kind::Count => run(setup, Prio3::new_count(2), ()),
        Kind::Sum => run(setup, Prio3::new_sum(2, bits?), ()),
        Kind::SumVec => run(setup, Prio3::new_sum_vec(2, bits?, length?, chunk?), ()),
        Kind::Histogram => run(setup, Prio3::new_histogram(2, length?, chunk?), ()),
        Kind::Poplar1 => {
            let vdaf = super::poplar1(setup.string_bits()?);
            let prefixes = setup.prefixes.iter().map(|bits| IdpfInput::from_bools(bits));
            let prefixes = Poplar1AggregationParam::try_from_prefixes(prefixes.collect());
            run(setup, Ok(vdaf), prefixes.map_err(refused)?)
        }
        Kind::Multiproof => super::multiproof(setup),
        Kind::MultihotCountVec | Kind::L1BoundSum => Err(lacking(setup.task.draft)),
    }
}

struct Running<V: Aggregator<KEY_SIZE, 16>, const KEY_SIZE: usize> {
    vdaf: V,
    key: [u8; KEY_SIZE],
    parameter: V::AggregationParam,
    sums: Vec<V::AggregateShare>,
}

pub fn run<V, const KEY_SIZE: usize>(
    setup: &Setup<'_>,
    vdaf: Result<V, VdafError>,
    parameter: V::AggregationParam,
) -> Result<Box<dyn Tally>>
where
    V: Aggregator<KEY_SIZE, 16> + Collector<AggregateResult: Total> + 'static,
{
    let vdaf = vdaf.map_err(refused)?;
    let sums = vec![vdaf.aggregate(&parameter, []).map_err(internal)?; 2];
    Ok(Box::new(Running { vdaf, key: setup.key(), parameter, sums }))
}

impl<V, const KEY_SIZE: usize> Tally for Running<V, KEY_SIZE>
where
    V: Aggregator<KEY_SIZE, 16> + Collector<AggregateResult: Total>,
{
    fn add(&mut self, report: &Opened) -> Result<()> {
        let Self { vdaf, key, parameter, sums } = self;
        let public = V::PublicShare::get_decoded_with_param(vdaf, &report.public_share);
        let public = public.map_err(invalid)?;
        let outputs = verify(
            report,
            |id, share| {
                let share = V::InputShare::get_decoded_with_param(&(&*vdaf, id), share);
                let share = share.map_err(invalid)?;
                vdaf.prepare_init(key, id, parameter, &report.id, &public, &share).map_err(invalid)
            },
            |shares| vdaf.prepare_shares_to_prepare_message(parameter, shares),
            |state, message| {
                vdaf.prepare_next(state, message).map(|transition| match transition {
                    PrepareTransition::Continue(state, share) => Step::Continue(state, share),
                    PrepareTransition::Finish(output) => Step::Finish(output),
                })
            },
        )?;
        let mut pairs = sums.iter_mut().zip(&outputs);
        pairs.try_for_each(|(sum, output)| sum.accumulate(output)).map_err(internal)
    }

    fn total(&self, reports: usize) -> Result<Value> {
        let total = self.vdaf.unshard(&self.parameter, self.sums.clone(), reports);
        Ok(total.map_err(internal)?.to_json())
    }
}
