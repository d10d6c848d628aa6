//! A [`State`] in the store. docs/storage.md has the layout.

use subtle::Choice;
use zeroize::Zeroizing;

use super::cap::{Charge, Charges};
use super::metric::Metric;
use super::periods::{Period, Served};
use super::value::{Pending, Shape};
use super::{Claim, State};
use crate::codec::{Reader, Writer};
use crate::prelude::*;
use crate::record::Record;
use crate::{Result, bail, ensure};

/// Past any `Date`, and so far below 2⁶⁴ that no sum of times overflows.
const MAX_TIME: u64 = 1 << 48;

impl State {
    /// Reads what the store has, if it has anything. Fails if a later release wrote that.
    pub fn open(record: Option<&[u8]>, metric: &Metric, now: u64) -> Result<Self> {
        let state = match record.map(Record::open) {
            None => Some(Self::new(metric)),
            Some(Record::Current(content)) => {
                Reader::read_all(content, "the record", |reader| Self::read(reader, metric)).ok()
            }
            Some(Record::Damaged) => None,
            Some(Record::Later) => bail!(Storage, "a later release of veilkit keeps this metric"),
        };
        Ok(state.unwrap_or_else(|| Self::after_damage(metric, now)))
    }

    /// The record, whose size does not tell what was recorded.
    pub fn to_record(&self, metric: &Metric) -> Result<Zeroizing<Vec<u8>>> {
        let mut schedule = self.queue.to_be_bytes().to_vec();
        for time in [self.report_at, self.deliver_at] {
            schedule.put_opaque::<1>("a time", &numbers(time))?;
        }
        schedule.put([self.attempts]);
        let served = numbers(self.served.0.iter().flat_map(|period| [period.start, period.end]));
        schedule.put_opaque::<2>("the periods", &served)?;
        schedule.put_opaque::<4>("the report", &self.outbox)?;

        let charges = self.charges.0.iter().flat_map(|charge| [charge.time, charge.served_since]);
        let claim = self.claim.iter().flat_map(|Claim { ticket, period, is_real }| {
            [*ticket, period.start, period.end, is_real.unwrap_u8().into()]
        });
        let (charges, claim) = (numbers(charges), numbers(claim));
        let mut accounts = Zeroizing::new(Vec::with_capacity(charges.len() + claim.len() + 3));
        accounts.put_opaque::<2>("the cap", &charges)?;
        accounts.put_opaque::<1>("the claim", &claim)?;

        let shape = &metric.shape;
        Ok(Zeroizing::new(Record::seal(&[
            &schedule,
            &accounts,
            &describe(shape),
            &[self.claimed.is_some.unwrap_u8()],
            &shape.encode(&self.claimed.value),
            &[self.recorded.is_some.unwrap_u8()],
            &shape.encode(&self.recorded.value),
        ])))
    }

    fn read(reader: &mut Reader, metric: &Metric) -> Result<Self> {
        let mut state = Self {
            queue: reader.u32()?,
            report_at: optional(reader, time)?,
            deliver_at: optional(reader, time)?,
            attempts: reader.u8()?,
            served: Served(reader.nested::<2, _>(|list| list.items(period))?),
            outbox: reader.opaque::<4>()?.to_vec(),
            charges: Charges(reader.nested::<2, _>(|list| list.items(charge))?)
                .with_room_for(metric.cap),
            claim: optional(reader, claim)?,
            ..Self::new(metric)
        };
        // Values of another shape are from before the task was changed, and cannot be sent.
        if let Some(values) = reader.rest().strip_prefix(&describe(&metric.shape)[..]) {
            let (claimed, recorded) = values.split_at(values.len() / 2);
            state.claimed = pending(claimed, &metric.shape);
            state.recorded = pending(recorded, &metric.shape);
        }
        Ok(state)
    }
}

fn describe(shape: &Shape) -> Vec<u8> {
    [shape.length as u128, shape.max, shape.max_total.unwrap_or(0)].map(u128::to_be_bytes).concat()
}

fn numbers(numbers: impl IntoIterator<Item = u64>) -> Zeroizing<Vec<u8>> {
    Zeroizing::new(numbers.into_iter().flat_map(u64::to_be_bytes).collect())
}

fn optional<T>(reader: &mut Reader, read: fn(&mut Reader) -> Result<T>) -> Result<Option<T>> {
    reader.nested::<1, _>(|inner| (!inner.is_empty()).then(|| read(inner)).transpose())
}

fn time(reader: &mut Reader) -> Result<u64> {
    let time = reader.u64()?;
    ensure!(time <= MAX_TIME, Malformed, "a time is out of range");
    Ok(time)
}

fn period(reader: &mut Reader) -> Result<Period> {
    Ok(Period { start: time(reader)?, end: time(reader)? })
}

fn charge(reader: &mut Reader) -> Result<Charge> {
    Ok(Charge { time: time(reader)?, served_since: reader.u64()? })
}

fn claim(reader: &mut Reader) -> Result<Claim> {
    let (ticket, period) = (reader.u64()?, period(reader)?);
    Ok(Claim { ticket, period, is_real: flag(reader.array::<8>()?[7]) })
}

fn pending(bytes: &[u8], shape: &Shape) -> Pending {
    let (&is_some, value) = bytes.split_first().unwrap_or((&0, &[]));
    Pending { is_some: flag(is_some), value: shape.decode(value) }
}

fn flag(byte: u8) -> Choice {
    Choice::from(byte & 1)
}
