//! A task: how it is set up, and what becomes of its reports.

use std::collections::BTreeSet;

use rand_core::CryptoRng;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use veilkit::codec::Reader;
use veilkit::{Result, bail, ensure, error, text};

use super::aggregation::{Aggregation, VdafConfig};
use super::keypair::Keypair;
use super::report::{Ciphertext, Report};
use crate::random;

/// The one extension that we know: type 0xff00, empty.
const TASKPROV_EXTENSION: [u8; 4] = [0xff, 0, 0, 0];

pub struct Task {
    pub id: [u8; 32],
    /// The extensions that both shares must carry, as Janus has it.
    extensions: &'static [u8],
    aggregation: Box<dyn Aggregation>,
    seen: BTreeSet<[u8; 16]>,
    /// Why each report that was taken but not counted failed.
    rejections: Vec<String>,
}

impl Task {
    pub fn from_json(vdaf: &[u8], rng: &mut impl CryptoRng) -> Result<Self> {
        let vdaf = serde_json::from_slice(vdaf).map_err(|e| error!(Malformed, "vdaf: {e}"))?;
        Self::new(random(rng), vdaf, &[], rng)
    }

    /// draft-wang-ppm-dap-taskprov-06, section 3. Of all the parameters, only the VDAF is enforced.
    pub fn from_taskprov(header: &str, rng: &mut impl CryptoRng) -> Result<Self> {
        let config = text::from_base64url(header)
            .ok_or_else(|| error!(Malformed, "dap-taskprov is not base64url"))?;
        let vdaf_config = Reader::read_all(&config, "the TaskConfig", |reader| {
            let _info = reader.opaque::<1>()?;
            let _endpoints = (reader.opaque::<2>()?, reader.opaque::<2>()?);
            let _query_config = reader.opaque::<2>()?;
            let _expiration = reader.u64()?;
            reader.opaque::<2>()
        })?;
        let vdaf = Reader::read_all(vdaf_config, "the VdafConfig", read_vdaf)?;
        Self::new(Sha256::digest(&config).into(), vdaf, &TASKPROV_EXTENSION, rng)
    }

    /// Counts a report, unless its ID was seen before or it is invalid.
    pub fn receive(&mut self, report: &Report<'_>, leader: &Keypair, helper: &Keypair) {
        if self.seen.insert(report.id)
            && let Err(reason) = self.aggregate(report, leader, helper)
        {
            self.rejections.push(reason.to_string());
        }
    }

    pub fn collect(&self) -> Result<Value> {
        let counted = self.seen.len() - self.rejections.len();
        let aggregate = self.aggregation.unshard(counted)?;
        Ok(json!({ "counted": counted, "rejections": self.rejections, "aggregate": aggregate }))
    }

    fn new(
        id: [u8; 32],
        vdaf: VdafConfig,
        extensions: &'static [u8],
        rng: &mut impl CryptoRng,
    ) -> Result<Self> {
        let aggregation = vdaf.start(random(rng))?;
        Ok(Self { id, extensions, aggregation, seen: BTreeSet::new(), rejections: Vec::new() })
    }

    fn aggregate(&mut self, report: &Report<'_>, leader: &Keypair, helper: &Keypair) -> Result<()> {
        let aad = report.input_share_aad(&self.id)?;
        let open = |key: &Keypair, share: &Ciphertext<'_>| {
            Reader::read_all(&key.open(share, &aad)?, "the PlaintextInputShare", |reader| {
                let expected = reader.opaque::<2>()? == self.extensions;
                ensure!(expected, Unsupported, "a share's extensions are not the task's");
                reader.opaque::<4>().map(<[u8]>::to_vec)
            })
        };
        let shares = [open(leader, &report.leader)?, open(helper, &report.helper)?];
        self.aggregation.add(&report.id, report.public_share, &shares)
    }
}

fn read_vdaf(reader: &mut Reader<'_>) -> Result<VdafConfig> {
    ensure!(reader.opaque::<2>()? == [1], Unsupported, "the DP mechanism is not \"none\"");
    Ok(match reader.u32()? {
        0 => VdafConfig::Count,
        1 => VdafConfig::Sum { bits: reader.u8()? },
        2 => VdafConfig::SumVec {
            length: reader.u32()?,
            bits: reader.u8()?,
            chunk_length: reader.u32()?,
        },
        3 => VdafConfig::Histogram { length: reader.u32()?, chunk_length: reader.u32()? },
        id => bail!(Unsupported, "the sandbox does not have the VDAF {id:#x}"),
    })
}
