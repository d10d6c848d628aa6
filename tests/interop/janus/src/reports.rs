//! The path of a report through Janus's Leader and Helper, without their servers.

use anyhow::{Result, bail};
use janus_core::hpke::{self, HpkeApplicationInfo, HpkeKeypair, HpkePrivateKey, Label};
use janus_messages::codec::{Decode, Encode, ParameterizedDecode};
use janus_messages::{HpkeConfig, InputShareAad, PlaintextInputShare, Report, Role, TaskId};
use prio::flp::Type;
use prio::topology::ping_pong::{PingPongContinuedValue, PingPongState, PingPongTopology};
use prio::vdaf::prio3::Prio3;
use prio::vdaf::xof::XofTurboShake128;
use prio::vdaf::{Aggregator, Collector, OutputShare};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::Hex;

const VERIFY_KEY: [u8; 16] = *b"any key will do.";

type Vdaf<T> = Prio3<T, XofTurboShake128, 16>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Batch {
    task_id: Hex,
    vdaf: VdafConfig,
    leader: Key,
    helper: Key,
    reports: Vec<Hex>,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum VdafConfig {
    Count,
    Sum { bits: usize },
    SumVec { length: usize, bits: usize, chunk_length: usize },
    Histogram { length: usize, chunk_length: usize },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Key {
    config: Hex,
    private_key: Hex,
}

impl Batch {
    pub fn aggregate(&self) -> Result<Value> {
        match self.vdaf {
            VdafConfig::Count => self.run(&Prio3::new_count(2)?),
            VdafConfig::Sum { bits } => self.run(&Prio3::new_sum(2, bits)?),
            VdafConfig::SumVec { length, bits, chunk_length } => {
                self.run(&Prio3::new_sum_vec(2, bits, length, chunk_length)?)
            }
            VdafConfig::Histogram { length, chunk_length } => {
                self.run(&Prio3::new_histogram(2, length, chunk_length)?)
            }
        }
    }

    fn run<T: Type>(&self, vdaf: &Vdaf<T>) -> Result<Value> {
        let (mut outputs, mut opened) = ([Vec::new(), Vec::new()], Vec::new());
        for Hex(bytes) in &self.reports {
            let report = Report::get_decoded(bytes)?;
            let shares = [self.open(&report, Role::Leader)?, self.open(&report, Role::Helper)?];
            for (all, output) in outputs.iter_mut().zip(verify(vdaf, &report, &shares)?) {
                all.push(output);
            }
            opened.push(json!({
                "id": report.metadata().id().to_string(),
                "time": report.metadata().time().as_seconds_since_epoch(),
                "publicShare": hex::encode(report.public_share()),
                "inputShares": shares.each_ref().map(|share| hex::encode(share.payload())),
                "extensions": shares.each_ref().map(extensions),
            }));
        }
        let [leader, helper] = outputs.map(|outputs| vdaf.aggregate(&(), outputs));
        let total = vdaf.unshard(&(), [leader?, helper?], opened.len())?;
        // As text, since totals outgrow JSON's numbers.
        Ok(json!({ "total": format!("{total:?}"), "reports": opened }))
    }

    fn open(&self, report: &Report, role: Role) -> Result<PlaintextInputShare> {
        let (key, ciphertext) = match role {
            Role::Leader => (&self.leader, report.leader_encrypted_input_share()),
            _ => (&self.helper, report.helper_encrypted_input_share()),
        };
        let config = HpkeConfig::get_decoded(&key.config.0)?;
        anyhow::ensure!(ciphertext.config_id() == config.id(), "the share names another key");
        let keypair = HpkeKeypair::new(config, HpkePrivateKey::new(key.private_key.0.clone()));
        let info = HpkeApplicationInfo::new(&Label::InputShare, &Role::Client, &role);
        let task_id = TaskId::get_decoded(&self.task_id.0)?;
        let aad =
            InputShareAad::new(task_id, report.metadata().clone(), report.public_share().into());
        let plaintext = hpke::open(&keypair, &info, ciphertext, &aad.get_encoded()?)?;
        Ok(PlaintextInputShare::get_decoded(&plaintext)?)
    }
}

/// Preparation in the ping-pong topology, as DAP runs it.
fn verify<T: Type>(
    vdaf: &Vdaf<T>,
    report: &Report,
    shares: &[PlaintextInputShare; 2],
) -> Result<[OutputShare<T::Field>; 2]> {
    let nonce = report.metadata().id().as_ref();
    let public = ParameterizedDecode::get_decoded_with_param(vdaf, report.public_share())?;
    let share =
        |id: usize| ParameterizedDecode::get_decoded_with_param(&(vdaf, id), shares[id].payload());

    let (state, ping) = vdaf.leader_initialized(&VERIFY_KEY, &(), nonce, &public, &share(0)?)?;
    let step = vdaf.helper_initialized(&VERIFY_KEY, &(), nonce, &public, &share(1)?, &ping)?;
    let (helper, pong) = step.evaluate(vdaf)?;
    match (vdaf.leader_continued(state, &(), &pong)?, helper) {
        (
            PingPongContinuedValue::FinishedNoMessage { output_share },
            PingPongState::Finished(helper),
        ) => Ok([output_share, helper]),
        _ => bail!("Prio3 did not finish in one round"),
    }
}

fn extensions(share: &PlaintextInputShare) -> Vec<String> {
    let describe = |e: &janus_messages::Extension| {
        format!("{:?}({})", e.extension_type(), hex::encode(e.extension_data()))
    };
    share.extensions().iter().map(describe).collect()
}
