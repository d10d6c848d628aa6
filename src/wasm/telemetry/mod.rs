//! What `js/telemetry.ts` calls. Each method that takes a record gives the one to put in its place.

mod measurements;

use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use self::measurements::MeasurementFormat;
use super::input::Input;
use super::output::{bytes, integer, object};
use super::{now, rng};
use crate::dap::telemetry::{self, Cap, Combine, PeriodLength, State, Step};
use crate::prelude::*;
use crate::{Result, ensure};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
import type { Changed, Step } from "../telemetry/steps.js";
"#;

type Stored = Option<Vec<u8>>;

/// Checks what `createTelemetry` takes, as far as that needs no task, and gives the metrics' names.
#[wasm_bindgen(js_name = metricNames)]
pub fn metric_names(options: JsValue) -> Result<Vec<String>> {
    let options = all_options(options)?;
    let (consent, metrics) = (options.get("consent")?, options.get("metrics")?);
    if !consent.value().is_function() {
        return Err(consent.must_be(&"a function"));
    }
    let names = metrics.keys()?;
    ensure!(!names.is_empty(), InvalidArgument, "metrics must have at least one metric");
    for name in &names {
        metrics.get(name)?.allow_only(&["task", "cover", "combine", "cap"])?;
    }
    Ok(names)
}

/// Reads the options of `erase`.
#[wasm_bindgen(js_name = keepsCap)]
pub fn keeps_cap(options: JsValue) -> Result<bool> {
    let options = Input::options(options, &["keepCap"])?;
    Ok(options.get("keepCap")?.optional(Input::boolean)?.unwrap_or(true))
}

#[wasm_bindgen]
pub struct Metric {
    core: telemetry::Metric,
    format: MeasurementFormat,
}

#[wasm_bindgen]
impl Metric {
    pub fn create(options: JsValue, name: &str, vdaf: JsValue) -> Result<Self> {
        let options = all_options(options)?;
        let period: PeriodLength = options.get("periodSeconds")?.integer()?;
        let metric = options.get("metrics")?.get(name)?;
        let (format, shape) = MeasurementFormat::of(&Input::new(vdaf, "vdaf"))?;
        let cover = format.read(&shape, &metric.get("cover")?)?;
        let how = metric.get("combine")?;
        let combine = match how.value().as_string().as_deref() {
            Some("first") => Combine::First,
            Some("last") => Combine::Last,
            Some("sum") if format.can_add(&cover)? => Combine::Sum,
            Some("sum") => {
                return Err(how.must_be(
                    &"first or last here: of histograms, only one with `buckets` and its cover \
                      in the first has a sum, and Poplar1 has none",
                ));
            }
            _ => return Err(how.must_be(&"first, last or sum")),
        };
        let cap = metric.get("cap")?.optional(cap)?;
        Ok(Self { core: telemetry::Metric { shape, cover, combine, cap, period }, format })
    }

    /// A copy of a measurement, for `record`.
    #[wasm_bindgen(unchecked_return_type = "Uint8Array")]
    pub fn read(&self, measurement: JsValue) -> Result<JsValue> {
        let value =
            self.format.read(&self.core.shape, &Input::new(measurement, "the measurement"))?;
        self.format.require_unlike(&self.core.cover, &value)?;
        Ok(bytes(&self.core.shape.encode(&value)))
    }

    #[wasm_bindgen(unchecked_return_type = "Changed")]
    pub fn record(&self, stored: Stored, value: Vec<u8>) -> Result<JsValue> {
        let value = self.core.shape.decode(&Zeroizing::new(value));
        self.change(stored, |state, _| state.record(&self.core, value))
    }

    /// Its result is in seconds since the Unix epoch.
    #[wasm_bindgen(unchecked_return_type = "Changed<number>")]
    pub fn plan(&self, stored: Stored) -> Result<JsValue> {
        let mut rng = rng()?;
        self.decide(stored, |state, now| integer(state.plan(&self.core, now, &mut rng)))
    }

    #[wasm_bindgen(js_name = nextStep, unchecked_return_type = "Changed<Step | undefined>")]
    pub fn next_step(&self, stored: Stored) -> Result<JsValue> {
        let mut rng = rng()?;
        self.decide(stored, |state, now| match state.next_step(&self.core, now, &mut rng) {
            Some(Step::Seal { ticket, time, value }) => object(&[
                ("kind", "seal".into()),
                ("ticket", ticket.into()),
                ("seconds", integer(time)),
                ("measurement", self.format.write(&value)),
            ]),
            Some(Step::Deliver { queue, report }) => object(&[
                ("kind", "deliver".into()),
                ("queue", queue.into()),
                ("report", bytes(&report)),
            ]),
            None => JsValue::UNDEFINED,
        })
    }

    #[wasm_bindgen(unchecked_return_type = "Changed")]
    pub fn commit(&self, stored: Stored, ticket: u64, report: Vec<u8>) -> Result<JsValue> {
        self.change(stored, |state, now| state.commit(&self.core, ticket, report, now))
    }

    #[wasm_bindgen(js_name = noteQueued, unchecked_return_type = "Changed")]
    pub fn note_queued(&self, stored: Stored, report: &[u8]) -> Result<JsValue> {
        self.change(stored, |state, _| state.note_queued(report))
    }

    #[wasm_bindgen(js_name = noteDelivered, unchecked_return_type = "Changed")]
    pub fn note_delivered(&self, stored: Stored) -> Result<JsValue> {
        self.change(stored, |state, _| state.note_delivered())
    }

    #[wasm_bindgen(unchecked_return_type = "Changed")]
    pub fn erase(&self, stored: Stored, keeps_cap: bool) -> Result<JsValue> {
        self.change_if_stored(stored, |state, _| state.erase(&self.core, keeps_cap))
    }

    #[wasm_bindgen(unchecked_return_type = "Changed")]
    pub fn withdraw(&self, stored: Stored) -> Result<JsValue> {
        self.change_if_stored(stored, |state, _| state.withdraw(&self.core))
    }

    /// In seconds since the Unix epoch.
    #[wasm_bindgen(js_name = nextConsentCheck, unchecked_return_type = "number")]
    pub fn next_consent_check(&self) -> JsValue {
        integer(self.core.next_consent_check(now().as_secs()))
    }
}

impl Metric {
    fn decide(
        &self,
        stored: Stored,
        decide: impl FnOnce(&mut State, u64) -> JsValue,
    ) -> Result<JsValue> {
        let (stored, now) = (Zeroizing::new(stored), now().as_secs());
        let mut state = State::open(stored.as_deref(), &self.core, now)?;
        let result = decide(&mut state, now);
        Ok(object(&[("record", bytes(&state.to_record(&self.core)?)), ("result", result)]))
    }

    fn change(&self, stored: Stored, change: impl FnOnce(&mut State, u64)) -> Result<JsValue> {
        self.decide(stored, |state, now| {
            change(state, now);
            JsValue::UNDEFINED
        })
    }

    /// Nothing is stored for a user who has never consented.
    fn change_if_stored(
        &self,
        stored: Stored,
        change: impl FnOnce(&mut State, u64),
    ) -> Result<JsValue> {
        if stored.is_some() { self.change(stored, change) } else { Ok(object(&[])) }
    }
}

fn all_options(options: JsValue) -> Result<Input> {
    Input::options(options, &["metrics", "periodSeconds", "consent", "store"])
}

fn cap(cap: &Input) -> Result<Cap> {
    cap.allow_only(&["reports", "seconds"])?;
    Ok(Cap { reports: cap.get("reports")?.integer()?, seconds: cap.get("seconds")?.integer()? })
}
