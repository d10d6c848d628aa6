//! VDAF-18, with `prio` 0.18.

use prio_18::codec::ParameterizedDecode;
use prio_18::idpf::IdpfInput;
use prio_18::vdaf::poplar1::{Poplar1, Poplar1AggregationParam};
use prio_18::vdaf::prio3::Prio3;
use prio_18::vdaf::{Aggregatable, Aggregator, Collector, VdafError, VerifyTransition};
use serde_json::Value;
use veilkit::Result;

use super::{Opened, Setup, Step, Tally, Total, invalid, refused, verify};
use crate::common::internal;
use crate::dap::vdaf::{Kind, lacking};

pub fn start(setup: &Setup<'_>) -> Result<Box<dyn Tally>> {
    let vdaf = &setup.task.vdaf;
    let (length, chunk) = (vdaf.length(), vdaf.chunk_length());
    match vdaf.kind {
        Kind::Count => run(setup, Prio3::new_count(2), ()),
        Kind::Sum => run(setup, Prio3::new_sum(2, vdaf.max()?), ()),
        Kind::SumVec => run(setup, Prio3::new_sum_vec(2, vdaf.max()?, length?, chunk?), ()),
        Kind::Histogram => run(setup, Prio3::new_histogram(2, length?, chunk?), ()),
        Kind::MultihotCountVec => {
            run(setup, Prio3::new_multihot_count_vec(2, length?, vdaf.max()?, chunk?), ())
        }
        Kind::L1BoundSum => {
            run(setup, Prio3::new_l1_bound_sum(2, vdaf.max()?, length?, chunk?), ())
        }
        Kind::Poplar1 => {
            let vdaf = Poplar1::new_turboshake128(setup.string_bits()?);
            let prefixes = setup.prefixes.iter().map(|bits| IdpfInput::from_bools(bits)).collect();
            run(
                setup,
                Ok(vdaf),
                Poplar1AggregationParam::try_from_prefixes(prefixes).map_err(refused)?,
            )
        }
        Kind::Multiproof => Err(lacking(setup.task.draft)),
    }
}

struct Running<V: Aggregator<32, 16>> {
    vdaf: V,
    key: [u8; 32],
    context: Vec<u8>,
    parameter: V::AggregationParam,
    sums: Vec<V::AggregateShare>,
}

fn run<V: Aggregator<32, 16> + Collector<AggregateResult: Total> + 'static>(
    setup: &Setup<'_>,
    vdaf: Result<V, VdafError>,
    parameter: V::AggregationParam,
) -> Result<Box<dyn Tally>> {
    let vdaf = vdaf.map_err(refused)?;
    let context = [setup.task.draft.name().as_bytes(), &setup.task.id].concat();
    let sums = vec![vdaf.aggregate_init(&parameter); 2];
    Ok(Box::new(Running { vdaf, key: setup.key(), context, parameter, sums }))
}

impl<V: Aggregator<32, 16> + Collector<AggregateResult: Total>> Tally for Running<V> {
    fn add(&mut self, report: &Opened) -> Result<()> {
        let Self { vdaf, key, context, parameter, sums } = self;
        let public = V::PublicShare::get_decoded_with_param(vdaf, &report.public_share);
        let public = public.map_err(invalid)?;
        let outputs = verify(
            report,
            |id, share| {
                let share = V::InputShare::get_decoded_with_param(&(&*vdaf, id), share);
                let share = share.map_err(invalid)?;
                vdaf.verify_init(key, context, id, parameter, &report.id, &public, &share)
                    .map_err(invalid)
            },
            |shares| vdaf.verifier_shares_to_message(context, parameter, shares),
            |state, message| {
                vdaf.verify_next(context, state, message).map(|transition| match transition {
                    VerifyTransition::Continue(state, share) => Step::Continue(state, share),
                    VerifyTransition::Finish(output) => Step::Finish(output),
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
