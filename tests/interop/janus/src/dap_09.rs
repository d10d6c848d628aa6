//! DAP-09, with Janus 0.7 and `prio` 0.16.

#[allow(clippy::duplicate_mod, reason = "compiled for each release")]
#[path = "reports.rs"]
mod reports;

use anyhow::Result;
use janus_core::hpke::HpkeKeypair;
use janus_core::vdaf::new_prio3_sum_vec_field64_multiproof_hmacsha256_aes128 as multiproof;
use janus_messages::HpkeKdfId;
use janus_messages::codec::{Decode, Encode};
use janus_messages::taskprov::TaskConfig;
use prio::flp::gadgets::ParallelSum;
use serde_json::{Value, json};
use {janus_core_07 as janus_core, janus_messages_07 as janus_messages, prio_16 as prio};

use crate::batch::{Batch, Vdaf};

type Poplar1 = prio::vdaf::poplar1::Poplar1<prio::vdaf::xof::XofTurboShake128, 16>;

pub fn aggregate(batch: &Batch) -> Result<Value> {
    let Vdaf { proofs, bits, length, chunk_length, .. } = batch.vdaf;
    if batch.vdaf.r#type != "sumVecField64MultiproofHmacSha256Aes128" {
        return reports::aggregate(batch);
    }
    reports::run(batch, &multiproof::<ParallelSum<_, _>>(proofs, bits, length, chunk_length)?, &())
}

pub fn keypair(id: u8, kem: u16, aead: u16) -> Result<Value> {
    let keypair = HpkeKeypair::generate(id.into(), kem.into(), HpkeKdfId::HkdfSha256, aead.into())?;
    Ok(json!({
        "config": hex::encode(encode(keypair.config())),
        "privateKey": hex::encode(keypair.private_key()),
    }))
}

pub fn task_config(bytes: &[u8]) -> Result<Value> {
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

fn encode(message: &impl Encode) -> Vec<u8> {
    message.get_encoded().expect("what was decoded or generated can be encoded")
}
