//! The `vdaf` option.

use wasm_bindgen::JsValue;

use crate::Result;
use crate::dap::Draft;
use crate::dap::buckets::Buckets;
use crate::dap::vdaf_config::VdafConfig;
use crate::dap::vdaf_type::Parameter;
use crate::prelude::*;
use crate::vdaf::Kind;
use crate::wasm::input::Input;
use crate::wasm::output::{integer, object};

/// The VDAF as it is on the wire, where `buckets` or `labels` are only their number.
pub(super) fn config(draft: &Draft, vdaf: &Input) -> Result<VdafConfig> {
    let vdaf_type = draft.vdaf_type(&vdaf.get("type")?.string()?)?;
    let buckets = if vdaf_type.0 == Kind::Histogram { buckets(vdaf)? } else { None };
    let name = |&parameter: &Parameter| match (parameter, &buckets) {
        (Parameter::Length | Parameter::Buckets, Some(Buckets::Labels(_))) => "labels",
        (Parameter::Length, Some(Buckets::Boundaries(_))) => "buckets",
        _ => parameter.name(),
    };
    let mut known = vec!["type"];
    for parameter in vdaf_type.1 {
        known.push(name(parameter));
    }
    vdaf.allow_only(&known).map_err(|error| error.within(&format_args!("in {}", draft.name)))?;

    let mut values = Vec::new();
    for &parameter in vdaf_type.1 {
        match (parameter, &buckets) {
            (Parameter::Length, Some(buckets)) => values.push(buckets.count() as u64),
            // In dap-01 too we find the index first, and these boundaries leave an index as it is.
            (Parameter::Buckets, Some(buckets)) => {
                for boundary in 0..buckets.count() - 1 {
                    values.push(boundary as u64);
                }
            }
            (Parameter::Buckets, None) => return Err(vdaf.get("buckets")?.must_be(&"an array")),
            _ => values.push(vdaf.get(parameter.name())?.integer_in(parameter.range())?),
        }
    }
    VdafConfig::new(vdaf_type, values)
}

/// The object from which [`config`] reads the same values.
pub(super) fn describe(vdaf: &VdafConfig) -> JsValue {
    let mut members = vec![("type", vdaf.vdaf_type().name().into())];
    for (parameter, value) in vdaf.parameters() {
        members.push((parameter.name(), integer(value)));
    }
    object(&members)
}

/// What a histogram's measurement is, if it is not an index.
pub(super) fn buckets(vdaf: &Input) -> Result<Option<Buckets>> {
    let boundary = |number: &Input| number.integer_in(Parameter::Buckets.range());
    if vdaf.has("labels") {
        Buckets::from_labels(vdaf.get("labels")?.each(Input::string)?).map(Some)
    } else {
        vdaf.get("buckets")?.optional(|list| Buckets::from_boundaries(list.each(boundary)?))
    }
}
