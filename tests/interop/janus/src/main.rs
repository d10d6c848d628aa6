//! Reads one JSON question on standard input, and answers it with Janus and `prio` alone.

mod reports;

use std::io;

use anyhow::Result;
use janus_core::hpke::HpkeKeypair;
use janus_messages::codec::{Decode, Encode};
use janus_messages::taskprov::TaskConfig;
use janus_messages::{HpkeAeadId, HpkeKdfId, HpkeKemId};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Question {
    /// Make an aggregator's key.
    Keypair { id: u8, kem: u16 },
    /// Decode, decrypt, verify and add up reports.
    Aggregate(reports::Batch),
    /// Decode a task configuration.
    TaskConfig(Hex),
}

#[derive(Deserialize)]
struct Hex(#[serde(with = "hex")] Vec<u8>);

fn main() -> Result<()> {
    let answer = match serde_json::from_reader(io::stdin().lock())? {
        Question::Keypair { id, kem } => keypair(id, kem)?,
        Question::Aggregate(batch) => batch.aggregate()?,
        Question::TaskConfig(Hex(bytes)) => task_config(&bytes)?,
    };
    println!("{answer}");
    Ok(())
}

fn keypair(id: u8, kem: u16) -> Result<Value> {
    let (kdf, aead) = (HpkeKdfId::HkdfSha256, HpkeAeadId::Aes128Gcm);
    let keypair = HpkeKeypair::generate(id.into(), HpkeKemId::from(kem), kdf, aead)?;
    Ok(json!({
        "config": hex::encode(keypair.config().get_encoded()?),
        "privateKey": hex::encode(keypair.private_key()),
    }))
}

fn task_config(bytes: &[u8]) -> Result<Value> {
    let config = TaskConfig::get_decoded(bytes)?;
    let query = config.query_config();
    Ok(json!({
        "info": String::from_utf8_lossy(config.task_info()),
        "leader": config.leader_aggregator_endpoint().to_string(),
        "helper": config.helper_aggregator_endpoint().to_string(),
        "timePrecision": query.time_precision().as_seconds(),
        "maxBatchQueryCount": query.max_batch_query_count(),
        "minBatchSize": query.min_batch_size(),
        "query": format!("{:?}", query.query()),
        "expiration": config.task_expiration().as_seconds_since_epoch(),
        "dp": format!("{:?}", config.vdaf_config().dp_config().dp_mechanism()),
        "vdaf": format!("{:?}", config.vdaf_config().vdaf_type()),
    }))
}
