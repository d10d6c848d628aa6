//! The path of a report through Janus's Leader and Helper, without their servers. It is compiled
//! once for Janus 0.6 and once for 0.7.

use anyhow::{Result, bail, ensure};
use serde_json::{Value, json};

use super::janus_core::hpke::{self, HpkeApplicationInfo, HpkeKeypair, HpkePrivateKey, Label};
use super::janus_messages::codec::{Decode, ParameterizedDecode};
use super::janus_messages::{
    Extension, HpkeConfig, InputShareAad, PlaintextInputShare, Report, Role, TaskId,
};
use super::prio::idpf::IdpfInput;
use super::prio::topology::ping_pong::{PingPongContinuedValue, PingPongState, PingPongTopology};
use super::prio::vdaf::poplar1::Poplar1AggregationParam;
use super::prio::vdaf::prio3::Prio3;
use super::prio::vdaf::{Aggregator, Collector};
use crate::batch::{Batch, Hex, Vdaf, answer};

pub fn aggregate(batch: &Batch) -> Result<Value> {
    let Vdaf { bits, length, chunk_length, .. } = batch.vdaf;
    match batch.vdaf.r#type.as_str() {
        "count" => run(batch, &Prio3::new_count(2)?, &()),
        "sum" => run(batch, &Prio3::new_sum(2, bits)?, &()),
        "sumVec" => run(batch, &Prio3::new_sum_vec(2, bits, length, chunk_length)?, &()),
        "histogram" => run(batch, &Prio3::new_histogram(2, length, chunk_length)?, &()),
        "poplar1" => {
            let prefixes = batch.prefixes().map(|bits| IdpfInput::from_bools(&bits)).collect();
            let prefixes = Poplar1AggregationParam::try_from_prefixes(prefixes)?;
            run(batch, &super::Poplar1::new(bits), &prefixes)
        }
        other => bail!("there is no VDAF {other}"),
    }
}

pub fn run<V: Aggregator<KEY_SIZE, 16> + Collector, const KEY_SIZE: usize>(
    batch: &Batch,
    vdaf: &V,
    parameter: &V::AggregationParam,
) -> Result<Value> {
    let (mut outputs, mut opened) = ([Vec::new(), Vec::new()], Vec::new());
    for Hex(bytes) in &batch.reports {
        let report = Report::get_decoded(bytes)?;
        let shares = [open(batch, &report, Role::Leader)?, open(batch, &report, Role::Helper)?];
        for (all, output) in outputs.iter_mut().zip(verify(vdaf, parameter, &report, &shares)?) {
            all.push(output);
        }
        opened.push(json!({
            "id": report.metadata().id().to_string(),
            "time": report.metadata().time().as_seconds_since_epoch(),
            "publicShare": hex::encode(report.public_share()),
            "inputShares": shares.each_ref().map(|share| hex::encode(share.payload())),
            "extensions": shares.each_ref().map(|share| describe(share.extensions())),
        }));
    }
    let [leader, helper] = outputs.map(|outputs| vdaf.aggregate(parameter, outputs));
    Ok(answer(vdaf.unshard(parameter, [leader?, helper?], opened.len())?, &opened))
}

fn open(batch: &Batch, report: &Report, role: Role) -> Result<PlaintextInputShare> {
    let (key, ciphertext) = match role {
        Role::Leader => (&batch.leader, report.leader_encrypted_input_share()),
        _ => (&batch.helper, report.helper_encrypted_input_share()),
    };
    let config = HpkeConfig::get_decoded(&key.config.0)?;
    ensure!(ciphertext.config_id() == config.id(), "the share names another key");
    let keypair = HpkeKeypair::new(config, HpkePrivateKey::new(key.private_key.0.clone()));
    let info = HpkeApplicationInfo::new(&Label::InputShare, &Role::Client, &role);
    let task_id = TaskId::get_decoded(&batch.task_id.0)?;
    let aad = InputShareAad::new(task_id, report.metadata().clone(), report.public_share().into());
    let plaintext = hpke::open(&keypair, &info, ciphertext, &super::encode(&aad))?;
    Ok(PlaintextInputShare::get_decoded(&plaintext)?)
}

/// Preparation in the ping-pong topology, as DAP runs it.
fn verify<V: Aggregator<KEY_SIZE, 16>, const KEY_SIZE: usize>(
    vdaf: &V,
    parameter: &V::AggregationParam,
    report: &Report,
    shares: &[PlaintextInputShare; 2],
) -> Result<[V::OutputShare; 2]> {
    let (key, nonce) = (&[7; KEY_SIZE], report.metadata().id().as_ref());
    let public = V::PublicShare::get_decoded_with_param(vdaf, report.public_share())?;
    let share =
        |id: usize| V::InputShare::get_decoded_with_param(&(vdaf, id), shares[id].payload());

    let (mut leader, ping) = vdaf.leader_initialized(key, parameter, nonce, &public, &share(0)?)?;
    let step = vdaf.helper_initialized(key, parameter, nonce, &public, &share(1)?, &ping)?;
    let (mut helper, mut message) = step.evaluate(vdaf)?;
    let mut is_leaders_turn = true;
    loop {
        if let (PingPongState::Finished(a), PingPongState::Finished(b)) = (&leader, &helper) {
            return Ok([a.clone(), b.clone()]);
        }
        let (continued, state) = if is_leaders_turn {
            (vdaf.leader_continued(leader.clone(), parameter, &message)?, &mut leader)
        } else {
            (vdaf.helper_continued(helper.clone(), parameter, &message)?, &mut helper)
        };
        match continued {
            PingPongContinuedValue::WithMessage { transition } => {
                (*state, message) = transition.evaluate(vdaf)?;
            }
            PingPongContinuedValue::FinishedNoMessage { output_share } => {
                *state = PingPongState::Finished(output_share);
            }
        }
        is_leaders_turn = !is_leaders_turn;
    }
}

fn describe(extensions: &[Extension]) -> Vec<String> {
    let describe =
        |e: &Extension| format!("{:?}({})", e.extension_type(), hex::encode(e.extension_data()));
    extensions.iter().map(describe).collect()
}
