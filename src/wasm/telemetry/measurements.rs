//! A task's measurements, to and from lists of integers. The task itself has checked them.

use js_sys::Reflect;
use wasm_bindgen::JsValue;
use zeroize::Zeroizing;

use crate::dap::buckets::Buckets;
use crate::dap::telemetry::{Shape, Value};
use crate::prelude::*;
use crate::wasm::input::{Input, unsigned};
use crate::wasm::output::array;
use crate::{Result, ensure, error};

/// How a task's measurements are written.
pub(super) enum MeasurementFormat {
    Number,
    Vector,
    /// A histogram's bucket, by its number.
    Index,
    /// A histogram's bucket, by a label or by a value that falls into it.
    Bucket(Buckets),
    /// Poplar1's.
    Bits,
}

impl MeasurementFormat {
    pub(super) fn of(vdaf: &Input) -> Result<(Self, Shape)> {
        let number = |name| vdaf.get(name)?.integer_in::<u128>(0..=u64::MAX);
        let count = |name| vdaf.get(name)?.integer_in::<usize>(1..=u32::MAX.into());
        let summand = || -> Result<u128> {
            if vdaf.has("max") {
                return number("max");
            }
            Ok((1 << vdaf.get("bits")?.integer_in::<u32>(1..=127)?) - 1)
        };
        let (format, length, max, max_total) = match vdaf.get("type")?.string()?.as_str() {
            "count" => (Self::Number, 1, 1, None),
            "sum" => (Self::Number, 1, summand()?, None),
            "histogram" if vdaf.has("labels") => {
                let labels = Buckets::from_labels(vdaf.get("labels")?.each(Input::string)?)?;
                let last = labels.count() as u128 - 1;
                (Self::Bucket(labels), 1, last, None)
            }
            "histogram" if vdaf.has("buckets") => {
                let boundaries = vdaf.get("buckets")?.each(|n| n.integer_in(0..=u64::MAX))?;
                (Self::Bucket(Buckets::from_boundaries(boundaries)?), 1, u128::MAX, None)
            }
            "histogram" => (Self::Index, 1, count("length")? as u128 - 1, None),
            "multihotCountVec" => (Self::Vector, count("length")?, 1, Some(number("maxWeight")?)),
            "l1BoundSum" => (Self::Vector, count("length")?, summand()?, Some(summand()?)),
            "poplar1" => (Self::Bits, count("bits")?, 1, None),
            _ => (Self::Vector, count("length")?, summand()?, None),
        };
        Ok((format, Shape { length, max, max_total }))
    }

    pub(super) fn read(&self, shape: &Shape, measurement: &Input) -> Result<Value> {
        let mut elements = Zeroizing::new(Vec::with_capacity(shape.length));
        match self {
            Self::Bucket(labels @ Buckets::Labels(_)) => {
                let label = Zeroizing::new(measurement.string()?);
                elements.push(labels.index(None, Some(&label))?.into());
            }
            Self::Number | Self::Index | Self::Bucket(_) => {
                elements.push(element(measurement.value())?);
            }
            Self::Bits if measurement.is_bytes() => {
                let bytes = Zeroizing::new(measurement.bytes()?);
                let bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1));
                elements.extend(bits.take(shape.length).map(u128::from));
            }
            Self::Vector | Self::Bits => {
                for index in (0..).take(shape.length) {
                    let item = Reflect::get_u32(measurement.value(), index).unwrap_or_default();
                    elements.push(element(&item)?);
                }
            }
        }
        Ok(shape.decode(&shape.encode(&Value(elements))))
    }

    pub(super) fn write(&self, Value(elements): &Value) -> JsValue {
        match self {
            Self::Bucket(Buckets::Labels(labels)) => {
                let index = usize::try_from(elements[0]).unwrap_or(0);
                labels[index].as_str().into()
            }
            Self::Number | Self::Index | Self::Bucket(_) => elements[0].into(),
            Self::Vector | Self::Bits => array(elements.iter().copied()),
        }
    }

    /// These have no empty measurement, so the collector can tell cover only if nothing else is like it.
    pub(super) fn require_unlike(&self, cover: &Value, value: &Value) -> Result<()> {
        let is_alike = match self {
            Self::Number | Self::Vector => false,
            Self::Bucket(buckets @ Buckets::Boundaries(_)) => {
                bucket(buckets, cover)? == bucket(buckets, value)?
            }
            Self::Index | Self::Bucket(_) | Self::Bits => cover.equals(value),
        };
        ensure!(!is_alike, InvalidArgument, "the measurement must not count as the cover does");
        Ok(())
    }

    /// Whether a sum is again a measurement, and never one that is reserved for cover.
    pub(super) fn can_add(&self, cover: &Value) -> Result<bool> {
        Ok(match self {
            Self::Number | Self::Vector => true,
            Self::Bucket(buckets @ Buckets::Boundaries(_)) => bucket(buckets, cover)? == 0,
            Self::Index | Self::Bucket(_) | Self::Bits => false,
        })
    }
}

fn bucket(buckets: &Buckets, value: &Value) -> Result<u32> {
    buckets.index(value.0.first().copied(), None)
}

fn element(value: &JsValue) -> Result<u128> {
    let integer = value.as_bool().map(u128::from).or_else(|| unsigned(value));
    integer.ok_or_else(|| error!(InvalidArgument, "the measurement changed while it was read"))
}
