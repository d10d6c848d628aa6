//! VDAF-01, with `prio` 0.8.

use prio_01::codec::ParameterizedDecode;
use prio_01::flp::Type;
use prio_01::flp::types::Sum;
use prio_01::vdaf::prg::PrgAes128;
use prio_01::vdaf::prio3::Prio3;
use prio_01::vdaf::{
    Aggregatable, AggregateShare, Aggregator, Collector, PrepareTransition, VdafError,
};
use serde_json::Value;
use veilkit::Result;

use super::wide_sum_01::WideSum;
use super::{Opened, Setup, Step, Tally, Total, invalid, refused, verify};
use crate::common::internal;
use crate::dap::vdaf::{Kind, lacking};

pub fn start(setup: &Setup<'_>) -> Result<Box<dyn Tally>> {
    let vdaf = &setup.task.vdaf;
    match vdaf.kind {
        Kind::Count => run(setup, Prio3::new_aes128_count(2)),
        Kind::Sum if vdaf.bits()? > 64 => Err(refused("a sum has at most 64 bits")),
        Kind::Sum => {
            run(setup, Prio3::new(2, WideSum(Sum::new(vdaf.bits()?.into()).map_err(refused)?)))
        }
        Kind::Histogram if vdaf.buckets.is_empty() => Err(refused("buckets is missing")),
        Kind::Histogram => run(setup, Prio3::new_aes128_histogram(2, &vdaf.buckets)),
        _ => Err(lacking(setup.task.draft)),
    }
}

struct Running<T: Type> {
    vdaf: Prio3<T, PrgAes128, 16>,
    key: [u8; 16],
    sums: Vec<AggregateShare<T::Field>>,
}

fn run<T: Type<AggregateResult: Total> + 'static>(
    setup: &Setup<'_>,
    vdaf: Result<Prio3<T, PrgAes128, 16>, VdafError>,
) -> Result<Box<dyn Tally>> {
    let vdaf = vdaf.map_err(refused)?;
    let sums = vec![vdaf.aggregate(&(), []).map_err(internal)?; 2];
    Ok(Box::new(Running { vdaf, key: setup.key(), sums }))
}

impl<T: Type<AggregateResult: Total>> Tally for Running<T> {
    fn add(&mut self, report: &Opened) -> Result<()> {
        let (vdaf, nonce) = (&self.vdaf, [&report.time.to_be_bytes()[..], &report.id].concat());
        let outputs = verify(
            report,
            |id, share| {
                let share = ParameterizedDecode::get_decoded_with_param(&(vdaf, id), share);
                vdaf.prepare_init(&self.key, id, &(), &nonce, &share.map_err(invalid)?)
                    .map_err(invalid)
            },
            |shares| vdaf.prepare_preprocess(shares),
            |state, message| {
                vdaf.prepare_step(state, message).map(|transition| match transition {
                    PrepareTransition::Continue(state, share) => Step::Continue(state, share),
                    PrepareTransition::Finish(output) => Step::Finish(output),
                })
            },
        )?;
        let mut pairs = self.sums.iter_mut().zip(&outputs);
        pairs.try_for_each(|(sum, output)| sum.accumulate(output)).map_err(internal)
    }

    fn total(&self, _reports: usize) -> Result<Value> {
        Ok(self.vdaf.unshard(&(), self.sums.clone()).map_err(internal)?.to_json())
    }
}
