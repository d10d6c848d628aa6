//! Reads a batch of DAP-01 reports on standard input, and adds them up with Janus and `prio` alone.

#[path = "../../janus/src/batch.rs"]
mod batch;

use std::io;

use anyhow::{Result, bail, ensure};
use janus_core::hpke::{self, HpkeApplicationInfo, HpkePrivateKey, Label};
use janus_messages::{HpkeConfig, Report, Role};
use prio::codec::{Decode, Encode, ParameterizedDecode};
use prio::flp::Type;
use prio::vdaf::prg::PrgAes128;
use prio::vdaf::prio3::Prio3;
use prio::vdaf::{Aggregator, Collector, OutputShare, PrepareTransition};
use serde_json::{Value, json};

use crate::batch::{Batch, Hex, Key, answer};

type Vdaf<T> = Prio3<T, PrgAes128, 16>;

fn main() -> Result<()> {
    let batch: Batch = serde_json::from_reader(io::stdin().lock())?;
    let answer = match batch.vdaf.r#type.as_str() {
        "count" => run(&batch, &Prio3::new_aes128_count(2)?),
        "sum" => run(&batch, &Prio3::new_aes128_sum(2, batch.vdaf.bits.try_into()?)?),
        "histogram" => run(&batch, &Prio3::new_aes128_histogram(2, &batch.vdaf.buckets)?),
        other => bail!("there is no VDAF {other}"),
    };
    println!("{}", answer?);
    Ok(())
}

fn run<T: Type>(batch: &Batch, vdaf: &Vdaf<T>) -> Result<Value> {
    let (mut outputs, mut opened) = ([Vec::new(), Vec::new()], Vec::new());
    for Hex(bytes) in &batch.reports {
        let report = Report::get_decoded(bytes)?;
        ensure!(report.task_id().get_encoded() == batch.task_id.0, "the report is another task's");
        ensure!(report.encrypted_input_shares().len() == 2, "the report has not two shares");
        let shares = [open(&report, &batch.leader, 0)?, open(&report, &batch.helper, 1)?];
        for (all, output) in outputs.iter_mut().zip(verify(vdaf, &report, &shares)?) {
            all.push(output);
        }
        let extensions = report.extensions().iter().map(|one| hex::encode(one.get_encoded()));
        opened.push(json!({
            "rand": hex::encode(report.nonce().rand()),
            "time": report.nonce().time().as_seconds_since_epoch(),
            "inputShares": shares.map(hex::encode),
            "publicExtensions": extensions.collect::<String>(),
        }));
    }
    let [leader, helper] = outputs.map(|outputs| vdaf.aggregate(&(), outputs));
    Ok(answer(vdaf.unshard(&(), [leader?, helper?])?, &opened))
}

fn open(report: &Report, key: &Key, index: usize) -> Result<Vec<u8>> {
    let (config, ciphertext) =
        (HpkeConfig::get_decoded(&key.config.0)?, &report.encrypted_input_shares()[index]);
    ensure!(ciphertext.config_id() == config.id(), "the share names another key");
    let role = [Role::Leader, Role::Helper][index];
    let info = HpkeApplicationInfo::new(Label::InputShare, Role::Client, role);
    let aad = hpke::associated_data_for_report_share(
        report.task_id(),
        report.nonce(),
        report.extensions(),
    );
    Ok(hpke::open(
        &config,
        &HpkePrivateKey::new(key.private_key.0.clone()),
        &info,
        ciphertext,
        &aad,
    )?)
}

fn verify<T: Type>(
    vdaf: &Vdaf<T>,
    report: &Report,
    shares: &[Vec<u8>; 2],
) -> Result<[OutputShare<T::Field>; 2]> {
    let begin = |id: usize| -> Result<_> {
        let share = ParameterizedDecode::get_decoded_with_param(&(vdaf, id), &shares[id])?;
        Ok(vdaf.prepare_init(&[7; 16], id, &(), &report.nonce().get_encoded(), &share)?)
    };
    let (leader, helper) = (begin(0)?, begin(1)?);
    let message = vdaf.prepare_preprocess([leader.1, helper.1])?;
    match (vdaf.prepare_step(leader.0, message.clone())?, vdaf.prepare_step(helper.0, message)?) {
        (PrepareTransition::Finish(leader), PrepareTransition::Finish(helper)) => {
            Ok([leader, helper])
        }
        _ => bail!("Prio3 did not finish in one round"),
    }
}
