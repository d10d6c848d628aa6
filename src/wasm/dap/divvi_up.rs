//! A task as Divvi Up's dashboard or API gives it, in our terms.

use wasm_bindgen::prelude::*;

use super::{Task, vdaf};
use crate::dap::buckets::Buckets;
use crate::wasm::input::{Input, MAX_SAFE_INTEGER};
use crate::wasm::output::{array, object};
use crate::{Result, ensure};

/// Other members are passed over: they are the aggregators' business, such as `dp_strategy`.
#[wasm_bindgen(js_name = fromDivviUp)]
pub fn from_divvi_up(task: JsValue) -> Result<JsValue> {
    let task = Input::new(task, "task");
    // The API nests what the dashboard gives flat.
    let vdaf = first_of(&task, &["vdaf"]).unwrap_or_else(|_| task.clone());
    let setup = object(&[
        ("draft", "dap-09".into()),
        ("id", value_of(&task, &["id"])?),
        ("leader", value_of(&task, &["leader"])?),
        ("helper", value_of(&task, &["helper"])?),
        (
            "timePrecisionSeconds",
            value_of(&task, &["timePrecisionSeconds", "time_precision_seconds"])?,
        ),
        ("vdaf", translate(&vdaf)?),
    ]);
    Task::create(setup.clone())?;
    Ok(setup)
}

fn translate(given: &Input) -> Result<JsValue> {
    let copy = |name| value_of(given, &[name]).map(|value| (name, value));
    let chunk_length =
        || value_of(given, &["chunk_length", "chunkLength"]).map(|value| ("chunkLength", value));
    let named = |name: &str| ("type", name.into());
    let kind = given.get("type")?;
    Ok(match kind.string()?.as_str() {
        "count" => object(&[named("count")]),
        "sum" => object(&[named("sum"), copy("bits")?]),
        "sum_vec" | "sumVec" => {
            object(&[named("sumVec"), copy("bits")?, copy("length")?, chunk_length()?])
        }
        // Janus runs this as a `sumVec` of one bit.
        "count_vec" | "countVec" => {
            object(&[named("sumVec"), ("bits", 1.into()), copy("length")?, chunk_length()?])
        }
        "histogram" => object(&[named("histogram"), histogram_shape(given)?, chunk_length()?]),
        _ => return Err(kind.must_be(&"count, sum, sum_vec, count_vec or histogram")),
    })
}

/// Divvi Up has labels and boundaries under one name.
fn histogram_shape(given: &Input) -> Result<(&'static str, JsValue)> {
    let Ok(buckets) = first_of(given, &["buckets"]) else {
        return Ok(("length", value_of(given, &["length"])?));
    };
    let items = buckets.items()?;
    let are_labels = items.first().is_some_and(|item| item.value().is_string());
    let name = if are_labels { "labels" } else { "buckets" };
    let shape = (name, array(items.iter().map(Input::value)));
    if let Ok(length) = first_of(given, &["length"]) {
        let read = vdaf::buckets(&Input::new(object(core::slice::from_ref(&shape)), "vdaf"))?;
        let count = read.as_ref().map_or(0, Buckets::count);
        let agrees = length.integer_in::<usize>(0..=MAX_SAFE_INTEGER)? == count;
        ensure!(agrees, InvalidArgument, "the task's buckets make {count}, unlike its length");
    }
    Ok(shape)
}

/// The first of these members that is there. The API writes `null` for one that is not.
fn first_of(object: &Input, names: &[&str]) -> Result<Input> {
    for name in names {
        let member = object.get(name)?;
        if !member.value().is_null_or_undefined() {
            return Ok(member);
        }
    }
    Err(object.get(names[0])?.must_be(&"given"))
}

fn value_of(object: &Input, names: &[&str]) -> Result<JsValue> {
    first_of(object, names).map(|member| member.value().clone())
}
