//! From a measurement to the request that uploads it (section 4.4.2).

use rand_core::CryptoRng;

use super::keys::AggregatorKey;
use super::messages::{
    Aggregator, Extensions, HpkeCiphertext, Id, Report, ReportId, ReportMetadata, TaskId, Time,
};
use super::{TaskParameters, VdafConfig};
use crate::hpke::Sealed;
use crate::http::Request;
use crate::vdaf::{Encoded, Measurement, Nonce, Vdaf};
use crate::{Result, bail, ensure};

/// The Client's number in the draft's `Role`.
const CLIENT: u8 = 1;

/// A task that reports can be made for.
pub struct Task {
    id: TaskId,
    parameters: TaskParameters,
    vdaf: Vdaf,
}

/// A checked measurement that waits for keys. It can be sealed again if they turn out to be stale.
pub struct Unsealed {
    measurement: Encoded,
    time: Time,
    extensions: Extensions,
}

impl Task {
    /// Checks that we can take part in the task.
    pub fn new(id: TaskId, parameters: TaskParameters) -> Result<Self> {
        ensure!(
            parameters.leader.base() != parameters.helper.base(),
            InvalidArgument,
            "leader and helper are the same URL, and one server with both shares reads everything"
        );
        let VdafConfig::Prio3(circuit) = parameters.vdaf else {
            bail!(Unsupported, "reports can be made for count, sum, sumVec and histogram only");
        };
        let vdaf = Vdaf::prio3(parameters.draft.vdaf, circuit)?;
        Ok(Self { id, parameters, vdaf })
    }

    /// The task's ID.
    pub fn id(&self) -> TaskId {
        self.id
    }

    /// The request for an aggregator's keys. It names the task, which an aggregator may insist on,
    /// because a page cannot see Janus's `missingTaskID` and try again.
    pub fn key_request(&self, aggregator: Aggregator) -> Request {
        let endpoint = match aggregator {
            Aggregator::Leader => &self.parameters.leader,
            Aggregator::Helper => &self.parameters.helper,
        };
        let url = format!("{}/hpke_config?task_id={}", endpoint.base(), self.id);
        Request::get(url, self.parameters.draft.keys_media_type)
    }

    /// Checks a measurement, and rounds its time down so that it does not single the client out.
    pub fn prepare(
        &self,
        measurement: &(impl Measurement + ?Sized),
        Time(seconds): Time,
        extensions: Extensions,
    ) -> Result<Unsealed> {
        Ok(Unsealed {
            measurement: self.vdaf.encode(measurement)?,
            time: Time(seconds - seconds % self.parameters.time_precision.get()),
            extensions,
        })
    }

    /// Shards and encrypts under a fresh ID. Returns the ID and the encoded report.
    pub fn seal(
        &self,
        unsealed: &Unsealed,
        leader_key: &AggregatorKey,
        helper_key: &AggregatorKey,
        rng: &mut impl CryptoRng,
    ) -> Result<(ReportId, Vec<u8>)> {
        let mut nonce = Nonce::default();
        rng.fill_bytes(&mut nonce);
        let metadata = ReportMetadata { id: Id(nonce), time: unsealed.time };
        let shares = self.vdaf.shard(&unsealed.measurement, &nonce, rng);
        let aad = metadata.input_share_aad(&self.id, &shares.public)?;

        let mut seal = |aggregator: Aggregator, key: &AggregatorKey, share: &[u8]| {
            let label = self.parameters.draft.name.as_bytes();
            let info = [label, b" input share", &[CLIENT, aggregator as u8]].concat();
            let plaintext = unsealed.extensions.plaintext_input_share(share)?;
            key.key.seal(&info, &aad, &plaintext, rng).map_err(|error| error.within(&aggregator))
        };
        let leader = seal(Aggregator::Leader, leader_key, &shares.inputs[0])?;
        let helper = seal(Aggregator::Helper, helper_key, &shares.inputs[1])?;

        let report = Report {
            metadata,
            public_share: &shares.public,
            leader: ciphertext(leader_key, &leader),
            helper: ciphertext(helper_key, &helper),
        };
        Ok((metadata.id, report.encode()?))
    }

    /// The request that uploads an encoded report.
    pub fn upload_request(&self, report: Vec<u8>) -> Result<Request> {
        Report::decode(&report)?;
        let TaskParameters { draft, leader, .. } = &self.parameters;
        Ok(Request {
            method: draft.upload_method,
            url: format!("{}/tasks/{}/reports", leader.base(), self.id),
            headers: vec![("content-type", draft.upload_media_type)],
            body: Some(report),
        })
    }
}

fn ciphertext<'a>(key: &AggregatorKey, sealed: &'a Sealed) -> HpkeCiphertext<'a> {
    HpkeCiphertext { config_id: key.config_id, enc: &sealed.enc, payload: &sealed.payload }
}
