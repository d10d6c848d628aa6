//! A task that reports can be made for, and the requests that belong to it.

use super::attempts::{Amendment, Attempts};
use super::messages::{Aggregator, Report, TaskId, Time};
use super::taskprov::{self, Advertise, EncodedTaskConfig, Policy, TaskConfig, Taskprov};
use super::{Endpoint, TaskParameters};
use crate::http::Request;
use crate::prelude::*;
use crate::vdaf::Vdaf;
use crate::{ErrorKind, Result, ensure, text};

/// A task that we take part in.
pub struct Task {
    pub(super) id: TaskId,
    pub(super) parameters: TaskParameters,
    pub(super) vdaf: Vdaf,
    /// The encoded configuration where the draft binds reports to it, and else empty.
    pub(super) bound_config: Vec<u8>,
    pub(super) advertisement: Option<Advertisement>,
}

/// What a task from an Author has beyond one that was set up out of band.
pub(super) struct Advertisement {
    header: String,
    when: Advertise,
    /// The type of the empty extension that both shares carry, if the draft has one.
    pub extension: Option<u16>,
}

impl Task {
    /// A task that was set up out of band, in a draft that does not [bind](super::Draft::binds_task).
    pub fn new(id: TaskId, parameters: TaskParameters) -> Result<Self> {
        parameters.check_aggregators()?;
        let vdaf = parameters.vdaf.instantiate(parameters.draft)?;
        Ok(Self { id, parameters, vdaf, bound_config: Vec::new(), advertisement: None })
    }

    /// A task that was set up out of band, with its whole configuration.
    pub fn configured(id: TaskId, config: &TaskConfig) -> Result<Self> {
        Self::from_encoded(id, &config.encode()?)
    }

    /// Opts in to a task that an Author advertised, or says why not.
    pub fn join(
        encoded: &EncodedTaskConfig,
        policy: &Policy,
        when: Advertise,
        now: Time,
    ) -> Result<Self> {
        policy.judge(&encoded.decode()?, now)?;
        let task = Self::from_encoded(encoded.task_id(), encoded)
            // The Author chose the parameters, not the caller.
            .map_err(|error| error.recast(ErrorKind::InvalidArgument, ErrorKind::Unsupported))?;
        let extension = Taskprov::of(task.parameters.draft)?.extension;
        let advertisement = Advertisement { header: encoded.header(), when, extension };
        Ok(Self { advertisement: Some(advertisement), ..task })
    }

    /// The task's ID.
    pub fn id(&self) -> TaskId {
        self.id
    }

    /// What every party to the task agrees on.
    pub fn parameters(&self) -> &TaskParameters {
        &self.parameters
    }

    /// The request for an aggregator's keys. `names_task` is the caller's choice, if it made one.
    ///
    /// A page cannot see Janus's `missingTaskID`, so the task is named from the start. An advertised
    /// task is not, since the aggregator may not know it yet (taskprov-05, section 3.4).
    pub fn key_request(
        &self,
        aggregator: Aggregator,
        names_task: Option<bool>,
        retries: u32,
    ) -> Attempts {
        let rules = &self.parameters.draft.keys;
        let url = format!("{}/hpke_config", self.endpoint(aggregator).base());
        let may_name = rules.takes_task_id && names_task != Some(false);
        let (url, amendment) = match may_name.then(|| format!("{url}?task_id={}", self.id)) {
            Some(named) if names_task.unwrap_or(self.advertisement.is_none()) => (named, None),
            named => (url, named.map(Amendment::NameTask)),
        };
        Attempts::new(Request::get(url, rules.media_type), amendment, retries)
    }

    /// Reads an encoded report of this task.
    pub fn read_report<'a>(&self, bytes: &'a [u8]) -> Result<Report<'a>> {
        let report = Report::decode(self.parameters.draft.layout, self.id, bytes)?;
        let task_id = report.header.task_id;
        ensure!(task_id == self.id, InvalidArgument, "the report is for another task, {task_id}");
        Ok(report)
    }

    /// Fails once an advertised task has expired, as the client has then opted out.
    pub fn require_opted_in(&self, now: Time) -> Result<()> {
        match self.advertisement {
            Some(_) => self.parameters.lifetime.require_unexpired(now),
            None => Ok(()),
        }
    }

    /// The request that uploads `body`, which is one or more reports.
    pub(super) fn upload_request(&self, body: Vec<u8>, retries: u32) -> Attempts {
        let rules = &self.parameters.draft.upload;
        let path = match text::split(rules.path, "{task-id}") {
            Some((before, after)) => format!("{before}{}{after}", self.id),
            None => rules.path.into(),
        };
        let mut request = Request {
            method: rules.method,
            url: format!("{}/{path}", self.parameters.leader.base()),
            headers: vec![("content-type".into(), rules.media_type.into())],
            body: Some(body),
        };
        let amendment =
            self.advertisement.as_ref().and_then(|Advertisement { header, when, .. }| {
                if *when == Advertise::Always {
                    request.headers.push((taskprov::HEADER.into(), header.clone()));
                }
                (*when == Advertise::OnDemand).then(|| Amendment::Advertise(header.clone()))
            });
        Attempts::new(request, amendment, retries)
    }

    /// The name of this task's record of some kind.
    pub(super) fn record_name(&self, kind: &str) -> String {
        format!("dap/{kind}/{}/{}", self.parameters.draft.name, self.id)
    }

    pub(super) fn endpoint(&self, aggregator: Aggregator) -> &Endpoint {
        match aggregator {
            Aggregator::Leader => &self.parameters.leader,
            Aggregator::Helper => &self.parameters.helper,
        }
    }

    /// The parameters are read back, so that they are those which the aggregators see.
    fn from_encoded(id: TaskId, encoded: &EncodedTaskConfig) -> Result<Self> {
        let mut task = Self::new(id, encoded.decode()?.parameters)?;
        if task.parameters.draft.binds_task {
            task.bound_config = encoded.as_bytes().into();
        }
        Ok(task)
    }
}
