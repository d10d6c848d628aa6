//! From a measurement to an encoded report (section 4.4.2).

use rand_core::CryptoRng;
use zeroize::Zeroizing;

use super::Task;
use super::keys::AggregatorKey;
use super::messages::{
    Aggregator, Extension, Extensions, Header, HpkeCiphertext, Id, Layout, Report, ReportId, Time,
};
use crate::Result;
use crate::hpke::{Message, Sealed};
use crate::vdaf::{Binding, Encoded, Measurement};

/// The Client's number in the draft's `Role`.
const CLIENT: u8 = 1;

/// A checked measurement that waits for keys. It can be sealed again if they turn out to be stale.
pub struct Unsealed {
    measurement: Encoded,
    time: Time,
    extensions: Extensions,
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
            let ours = Extension { extension_type, data: Zeroizing::default(), is_public: None };
            extensions.retain(|given| *given != ours);
            extensions.push(ours);
        }
        Ok(Unsealed {
            measurement: self.vdaf.encode(measurement)?,
            time: self.parameters.round(time),
            extensions: Extensions::new(self.parameters.draft.layout, &extensions)?,
        })
    }

    /// Shards and encrypts under a fresh ID. `keys` are the Leader's and the Helper's.
    pub fn seal(
        &self,
        unsealed: &Unsealed,
        keys: [&AggregatorKey; 2],
        rng: &mut impl CryptoRng,
    ) -> Result<(ReportId, Vec<u8>)> {
        let Unsealed { measurement, time: Time(seconds), extensions } = unsealed;
        let draft = self.parameters.draft;
        let (label, layout) = (draft.name.as_bytes(), draft.layout);
        let unit = if layout == Layout::Dap18 { self.parameters.time_precision.get() } else { 1 };
        let context = if draft.binds_task { [label, &self.id.0].concat() } else { Vec::new() };

        let mut nonce = [0; 16];
        rng.fill_bytes(&mut nonce);
        let shares =
            self.vdaf.shard(measurement, Binding { nonce: &nonce, context: &context }, rng);
        let header = Header {
            task_id: self.id,
            id: Id(nonce),
            time: seconds / unit,
            public_extensions: &extensions.public,
            public_share: &shares.public,
        };
        let aad = header.aad(layout, &self.bound_config)?;

        let mut seal = |aggregator: Aggregator, key: &AggregatorKey, share: &[u8]| {
            let info = [label, b" input share", &[CLIENT, aggregator as u8]].concat();
            let plaintext = layout.plaintext(&extensions.private, share)?;
            let message = Message { info: &info, aad: &aad, plaintext: &plaintext };
            key.key.seal(message, rng).map_err(|error| error.within(&aggregator))
        };
        let leader = seal(Aggregator::Leader, keys[0], &shares.inputs[0])?;
        let helper = seal(Aggregator::Helper, keys[1], &shares.inputs[1])?;

        let shares = [ciphertext(keys[0], &leader), ciphertext(keys[1], &helper)];
        Ok((header.id, Report { header, shares }.encode(layout)?))
    }
}

fn ciphertext<'a>(key: &AggregatorKey, sealed: &'a Sealed) -> HpkeCiphertext<'a> {
    HpkeCiphertext { config_id: key.config_id, enc: &sealed.enc, payload: &sealed.payload }
}
