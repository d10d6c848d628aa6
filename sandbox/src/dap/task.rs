//! A task, and what becomes of its reports.

use std::collections::BTreeSet;

use hkdf::Hkdf;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use veilkit::codec::Reader;
use veilkit::{Result, ensure, text};

use super::config::Config;
use super::draft::Draft;
use super::keypair::Keypair;
use super::report::Report;
use super::tally::{self, Opened, Setup, Tally};
use super::vdaf::Kind;
use crate::common::internal;

pub struct Task {
    pub config: Config,
    verify_key: [u8; 32],
    /// The running total. Poplar1 has none, as it counts only when the prefixes are known.
    tally: Option<Box<dyn Tally>>,
    /// Poplar1's reports, or else the latest one.
    kept: Vec<Opened>,
    seen: BTreeSet<[u8; 16]>,
    /// Why each report that was taken but not counted failed.
    rejections: Vec<String>,
    /// The hours since the Unix epoch that take no more reports.
    pub collected_hours: BTreeSet<u64>,
}

impl Task {
    /// Derives the verify key as taskprov-05 says (section 3.2). A shorter key is a prefix of it.
    pub fn new(config: Config, verify_key_init: &[u8; 32]) -> Result<Self> {
        let mut verify_key = [0; 32];
        let hkdf = Hkdf::<Sha256>::new(Some(&Sha256::digest("dap-taskprov")), verify_key_init);
        hkdf.expand(&config.id, &mut verify_key).map_err(internal)?;
        // Also for Poplar1, to have its parameters checked.
        let tally = tally::start(&Setup { task: &config, verify_key, prefixes: &[vec![false]] })?;
        let tally = (config.vdaf.kind != Kind::Poplar1).then_some(tally);
        let (kept, seen, rejections, collected_hours) = Default::default();
        Ok(Self { config, verify_key, tally, kept, seen, rejections, collected_hours })
    }

    pub fn has_seen(&self, report: &Report<'_>) -> bool {
        self.seen.contains(&report.id)
    }

    pub fn is_collected(&self, seconds: u64) -> bool {
        self.collected_hours.contains(&(seconds / 3600))
    }

    pub fn can_open(&self, report: &Report<'_>, leader: &Keypair) -> bool {
        self.open(report, 0, leader).is_ok()
    }

    /// Whether the Leader's share decrypts, but lacks the extension that the task demands.
    pub fn misses_extension(&self, report: &Report<'_>, leader: &Keypair) -> bool {
        let lacking = |(extensions, _): (Vec<u8>, _)| extensions.is_empty();
        !self.config.extensions.is_empty() && self.open(report, 0, leader).is_ok_and(lacking)
    }

    /// Takes a report that has not been seen, and counts it if it is valid.
    pub fn receive(&mut self, report: &Report<'_>, keys: [&Keypair; 2]) {
        self.seen.insert(report.id);
        if let Err(reason) = self.aggregate(report, keys) {
            self.rejections.push(reason.to_string());
        }
    }

    /// `prefixes` are for Poplar1, and are counted in the order given.
    pub fn collect(&self, prefixes: &[Vec<bool>]) -> Result<Value> {
        let mut rejections = self.rejections.clone();
        let counted = |rejections: &[String]| self.seen.len() - rejections.len();
        let aggregate = if let Some(tally) = &self.tally {
            tally.total(counted(&rejections))?
        } else {
            ensure!(!prefixes.is_empty(), InvalidArgument, "Poplar1 needs prefixes to count");
            let sorted = Vec::from_iter(prefixes.iter().cloned().collect::<BTreeSet<_>>());
            let setup =
                Setup { task: &self.config, verify_key: self.verify_key, prefixes: &sorted };
            let mut tally = tally::start(&setup)?;
            let failures = self.kept.iter().filter_map(|report| tally.add(report).err());
            rejections.extend(failures.map(|reason| reason.to_string()));
            let counts = tally.total(counted(&rejections))?;
            prefixes.iter().map(|p| counts[sorted.partition_point(|q| q < p)].clone()).collect()
        };
        let counted = counted(&rejections);
        Ok(json!({ "counted": counted, "rejections": rejections, "aggregate": aggregate }))
    }

    /// What only the aggregators would know, in hex.
    pub fn secrets(&self, verify_key_init: &[u8; 32]) -> Value {
        let shares =
            self.kept.last().map(|opened| opened.shares.each_ref().map(|s| text::to_hex(s)));
        json!({
            "verifyKeyInit": text::to_hex(verify_key_init),
            "verifyKey": text::to_hex(&self.verify_key),
            "latestShares": shares.map(|[leader, helper]| json!({ "leader": leader, "helper": helper })),
        })
    }

    fn aggregate(&mut self, report: &Report<'_>, keys: [&Keypair; 2]) -> Result<()> {
        let open = |index: usize| -> Result<_> {
            let (private, share) = self.open(report, index, keys[index])?;
            let expected = private == self.config.extensions && report.public_extensions.is_empty();
            ensure!(expected, Unsupported, "a share's extensions are not the task's");
            Ok(share)
        };
        let (public_share, shares) = (report.public_share.into(), [open(0)?, open(1)?]);
        let opened = Opened { id: report.id, time: report.time, public_share, shares };
        if let Some(tally) = &mut self.tally {
            tally.add(&opened)?;
            self.kept.clear();
        }
        self.kept.push(opened);
        Ok(())
    }

    /// One aggregator's private extensions and input share.
    fn open(&self, report: &Report<'_>, index: usize, key: &Keypair) -> Result<(Vec<u8>, Vec<u8>)> {
        let draft = self.config.draft;
        let plaintext = key.open(draft, &report.shares[index], &report.aad(&self.config)?)?;
        if draft == Draft::Dap01 {
            return Ok((Vec::new(), plaintext));
        }
        Reader::read_all(&plaintext, "the PlaintextInputShare", |reader| {
            Ok((reader.opaque::<2>()?.into(), reader.opaque::<4>()?.into()))
        })
    }
}
