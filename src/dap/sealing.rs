//! From a measurement to an encoded report (section 4.4.2).

use rand_core::CryptoRng;

use super::keys::{self, AggregatorKey, KeyList};
use super::messages::{
    Aggregator, Extension, Extensions, Header, HpkeCiphertext, Id, Report, ReportId, Time,
};
use super::{Draft, Task, TaskParameters};
use crate::Result;
use crate::future::join;
use crate::hpke::{Ciphers, Sealed};
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::vdaf::{Binding, Encoded, Measurement, Shares};

/// The Client's number in the draft's `Role`.
const CLIENT: u8 = 1;

/// A checked measurement that waits for keys. It can be sealed again if they turn out to be stale.
pub struct Unsealed {
    measurement: Encoded,
    time: Time,
    extensions: Extensions,
}

/// A report that has its ID, and no shares yet.
pub struct Unsharded<'a> {
    task: &'a Task,
    unsealed: &'a Unsealed,
    id: ReportId,
    /// The VDAF's `ctx`.
    context: Vec<u8>,
}

impl Task {
    /// Checks a measurement, its time and its extensions.
    pub fn prepare(
        &self,
        measurement: &impl Measurement,
        time: Time,
        mut extensions: Vec<Extension>,
    ) -> Result<Unsealed> {
        self.parameters.lifetime.require_started(time)?;
        self.parameters.lifetime.require_unexpired(time)?;
        if let Some(extension_type) = self.advertisement.as_ref().and_then(|ad| ad.extension) {
            extensions.retain(|given| {
                given.extension_type != extension_type
                    || !given.data.is_empty()
                    || given.is_public.is_some()
            });
            extensions.push(Extension {
                extension_type,
                data: SecretVec::default(),
                is_public: None,
            });
        }
        Ok(Unsealed {
            measurement: self.vdaf.encode(measurement)?,
            time: self.parameters.round(time),
            extensions: Extensions::new(self.parameters.draft.layout, &extensions)?,
        })
    }

    /// Draws a fresh ID for a report of this measurement.
    pub fn begin_report<'a>(
        &'a self,
        unsealed: &'a Unsealed,
        rng: &mut impl CryptoRng,
    ) -> Unsharded<'a> {
        let draft = self.parameters.draft;
        let context = if draft.binds_task {
            [draft.name.as_bytes(), &self.id.0].concat()
        } else {
            Vec::new()
        };
        let mut id = Id([0; 16]);
        rng.fill_bytes(&mut id.0);
        Unsharded { task: self, unsealed, id, context }
    }
}

impl Unsharded<'_> {
    /// `None` if this build lacks the VDAF. One that has it can shard from the next three.
    pub fn shard(&self, rng: &mut impl CryptoRng) -> Option<Shares> {
        self.task.vdaf.shard(self.measurement(), self.binding(), rng)
    }

    /// The task's.
    pub fn parameters(&self) -> &TaskParameters {
        &self.task.parameters
    }

    /// What is to be sharded.
    pub fn measurement(&self) -> &Encoded {
        &self.unsealed.measurement
    }

    /// What ties the shares to this report.
    pub fn binding(&self) -> Binding<'_> {
        Binding { nonce: &self.id.0, context: &self.context }
    }

    /// Encrypts the shares, and encodes the report. `keys` are the Leader's and the Helper's.
    pub async fn seal(
        self,
        Shares { public, inputs }: Shares,
        keys: &[KeyList; 2],
        ciphers: &impl Ciphers,
    ) -> Result<(ReportId, Vec<u8>)> {
        let Self { task, id, unsealed: Unsealed { time: Time(seconds), extensions, .. }, .. } =
            self;
        let Draft { name, layout, .. } = *task.parameters.draft;
        let header = Header {
            task_id: task.id,
            id,
            time: seconds / task.parameters.time_unit(),
            public_extensions: &extensions.public,
            public_share: &public,
        };
        let aad = header.aad(layout, &task.bound_config)?;

        let seal = async |aggregator: Aggregator, index: usize| {
            let info = [name.as_bytes(), b" input share", &[CLIENT, aggregator as u8]].concat();
            let sender = keys[index].sender(&info, ciphers).await;
            let (key, sender) = sender.map_err(|error| error.within(&aggregator))?;
            let plaintext = layout.plaintext(&extensions.private, &inputs[index])?;
            sender.seal(&aad, &plaintext, ciphers).await.map(|sealed| (key, sealed))
        };
        let [leader, helper] = join(seal(Aggregator::Leader, 0), seal(Aggregator::Helper, 1)).await;
        let ((leader_key, leader), (helper_key, helper)) = (leader?, helper?);
        drop(inputs);
        keys::require_distinct(leader_key, helper_key)?;

        let shares = [ciphertext(leader_key, &leader), ciphertext(helper_key, &helper)];
        Ok((id, Report { header, shares }.encode(layout)?))
    }
}

fn ciphertext<'a>(key: &AggregatorKey, sealed: &'a Sealed) -> HpkeCiphertext<'a> {
    HpkeCiphertext { config_id: key.config_id, enc: &sealed.enc, payload: &sealed.payload }
}
