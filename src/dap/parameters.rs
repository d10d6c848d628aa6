//! What every party to a task agrees on (section 4.2).

use core::fmt;

use super::Draft;
use super::messages::{Layout, Time};
use super::vdaf_config::VdafConfig;
use crate::bounded::Bounded;
use crate::error::Quoted;
use crate::prelude::*;
use crate::url::HttpUrl;
use crate::{Result, ensure, text};

/// In seconds, and exact as a JavaScript number.
pub type TimePrecision = Bounded<1, { (1 << 53) - 1 }>;

/// The parameters that a client needs.
#[derive(Clone, Debug)]
pub struct TaskParameters {
    /// The draft that the aggregators speak.
    pub draft: &'static Draft,
    /// The aggregator that takes uploads.
    pub leader: Endpoint,
    /// The other aggregator.
    pub helper: Endpoint,
    /// Report times are rounded down to a multiple of this.
    pub time_precision: TimePrecision,
    /// What is measured.
    pub vdaf: VdafConfig,
    /// When it is measured.
    pub lifetime: Lifetime,
}

/// When a task takes reports. Either end may be open.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lifetime {
    /// The first second.
    pub start: Option<Time>,
    /// The first second after it.
    pub expiration: Option<Time>,
}

/// An aggregator's base URL. Two are equal if they name the same place, however they are spelt.
#[derive(Clone, Debug)]
pub struct Endpoint(HttpUrl);

impl TaskParameters {
    /// Refuses aggregators that could not keep a measurement private.
    pub fn check_aggregators(&self) -> Result<()> {
        for (name, endpoint) in [("leader", &self.leader), ("helper", &self.helper)] {
            endpoint.0.clone().require_secure().map_err(|error| error.within(&name))?;
        }
        self.leader.require_other_than(&self.helper)
    }

    /// The seconds in one step of a report's time.
    pub(super) fn time_unit(&self) -> u64 {
        if self.draft.layout == Layout::Dap18 { self.time_precision.get() } else { 1 }
    }

    /// Rounds a time down, so that it does not single the client out.
    pub(super) fn round(&self, Time(seconds): Time) -> Time {
        Time(seconds - seconds % self.time_precision.get())
    }
}

impl Lifetime {
    pub(super) fn require_unexpired(self, time: Time) -> Result<()> {
        let late = self.expiration.and_then(|end| time.0.checked_sub(end.0));
        ensure!(late.is_none(), Policy, "the task has expired, {} s earlier", late.unwrap_or(0));
        Ok(())
    }

    pub(super) fn require_started(self, time: Time) -> Result<()> {
        let early = self.start.map_or(0, |start| start.0.saturating_sub(time.0));
        ensure!(early == 0, Policy, "the task has not started, and will {early} s later");
        Ok(())
    }
}

impl Endpoint {
    /// Accepts a URL to which paths can be appended.
    pub fn parse(text: &str) -> Result<Self> {
        ensure!(
            text::until(text, b"?#").1.is_empty(),
            InvalidArgument,
            "an aggregator's URL has no query and no fragment"
        );
        HttpUrl::parse(text).map(Self)
    }

    /// The URL as it was written, which is what a task ID is computed from.
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// Refuses two spellings of one URL, as far as any server might read them as one.
    pub fn require_other_than(&self, other: &Self) -> Result<()> {
        ensure!(
            self.loosely() != other.loosely(),
            InvalidArgument,
            "leader and helper are the same URL, and one server with both shares reads everything"
        );
        Ok(())
    }

    /// The host without a final dot, the port, and the path decoded and without empty segments.
    fn loosely(&self) -> (&str, u16, Vec<u8>) {
        let (server, mut rest, mut path) = (self.0.server(), self.0.path().as_bytes(), vec![b'/']);
        while let Some(&first) = rest.first() {
            let escaped = if let [b'%', high, low, ..] = *rest {
                text::from_hex_pair([high, low])
            } else {
                None
            };
            rest = &rest[if escaped.is_some() { 3 } else { 1 }..];
            let byte = escaped.unwrap_or(first);
            if byte != b'/' || !path.ends_with(b"/") {
                path.push(byte);
            }
        }
        path.pop_if(|last| *last == b'/');
        (text::trim_end(server.host(), b'.'), server.port(), path)
    }

    /// The URL without a final slash, as `{leader}` and `{helper}` of section 4.3.
    pub(super) fn base(&self) -> &str {
        text::trim_end(self.as_str(), b'/')
    }
}

impl PartialEq for Endpoint {
    fn eq(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|url| text::trim_end(url.0.path(), b'/'));
        self.0.has_origin_of(&other.0) && ours == theirs
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Quoted(self.as_str()).fmt(f)
    }
}
