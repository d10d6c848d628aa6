//! DAP-18, with `prio` 0.18 and Janus's HPKE library. No release of Janus reads its messages, so
//! they are taken apart here.

use std::io::Cursor;

use anyhow::{Result, bail, ensure};
use prio_18::codec::{Decode, ParameterizedDecode, decode_u16_items, decode_u32_items};
use prio_18::idpf::IdpfInput;
use prio_18::topology::ping_pong::{Continued, PingPongState, PingPongTopology};
use prio_18::vdaf::poplar1::{Poplar1, Poplar1AggregationParam};
use prio_18::vdaf::prio3::Prio3;
use prio_18::vdaf::{Aggregator, Collector};
use serde_json::{Value, json};

use crate::batch::{Batch, Hex, Key, Vdaf, answer};

pub fn aggregate(batch: &Batch) -> Result<Value> {
    let Vdaf { bits, length, chunk_length: chunk, max, max_weight, .. } = batch.vdaf;
    match batch.vdaf.r#type.as_str() {
        "count" => run(batch, &Prio3::new_count(2)?, &()),
        "sum" => run(batch, &Prio3::new_sum(2, max)?, &()),
        "sumVec" => run(batch, &Prio3::new_sum_vec(2, max.into(), length, chunk)?, &()),
        "histogram" => run(batch, &Prio3::new_histogram(2, length, chunk)?, &()),
        "multihotCountVec" => {
            run(batch, &Prio3::new_multihot_count_vec(2, length, max_weight, chunk)?, &())
        }
        "l1BoundSum" => run(batch, &Prio3::new_l1_bound_sum(2, max.into(), length, chunk)?, &()),
        "poplar1" => {
            let prefixes = batch.prefixes().map(|bits| IdpfInput::from_bools(&bits)).collect();
            let prefixes = Poplar1AggregationParam::try_from_prefixes(prefixes)?;
            run(batch, &Poplar1::new_turboshake128(bits), &prefixes)
        }
        other => bail!("there is no VDAF {other}"),
    }
}

fn run<V: Aggregator<32, 16> + Collector<AggregateResult: std::fmt::Debug>>(
    batch: &Batch,
    vdaf: &V,
    parameter: &V::AggregationParam,
) -> Result<Value> {
    let context = [b"dap-18", &batch.task_id.0[..]].concat();
    let (mut outputs, mut opened) = ([Vec::new(), Vec::new()], Vec::new());
    for Hex(bytes) in &batch.reports {
        let mut report = Cursor::new(&bytes[16..]);
        let (nonce, time) = (bytes[..16].try_into()?, u64::decode(&mut report)?);
        let public_extensions: Vec<u8> = decode_u16_items(&(), &mut report)?;
        let public_share: Vec<u8> = decode_u32_items(&(), &mut report)?;
        let header = &bytes[..16 + usize::try_from(report.position())?];
        let aad = [&batch.task_id.0, &batch.task_config.0, header].concat();
        let (leader_extensions, leader) = open(&batch.leader, 2, &aad, &mut report)?;
        let (helper_extensions, helper) = open(&batch.helper, 3, &aad, &mut report)?;
        ensure!(u8::decode(&mut report).is_err(), "the report has bytes after its end");

        let verified = verify(vdaf, &context, parameter, nonce, &public_share, [&leader, &helper])?;
        for (all, output) in outputs.iter_mut().zip(verified) {
            all.push(output);
        }
        opened.push(json!({
            "id": janus_messages_07::ReportId::from(*nonce).to_string(),
            "time": time,
            "publicShare": hex::encode(public_share),
            "inputShares": ([leader, helper].map(hex::encode)),
            "publicExtensions": hex::encode(public_extensions),
            "extensions": ([leader_extensions, helper_extensions].map(hex::encode)),
        }));
    }
    let [leader, helper] = outputs.map(|outputs| vdaf.aggregate(parameter, outputs));
    Ok(answer(vdaf.unshard(parameter, [leader?, helper?], opened.len())?, &opened))
}

/// Reads the next ciphertext, and gives its extensions and its input share.
fn open(key: &Key, role: u8, aad: &[u8], report: &mut Cursor<&[u8]>) -> Result<(Vec<u8>, Vec<u8>)> {
    let config = &key.config.0;
    let [kem, kdf, aead] = [1, 3, 5].map(|at| u16::from_be_bytes([config[at], config[at + 1]]));
    ensure!(u8::decode(report)? == config[0], "the share names another key");
    let (enc, payload) = (decode_u16_items(&(), report)?, decode_u32_items(&(), report)?);
    let info = [b"dap-18 input share", &[1, role][..]].concat();
    let suite = hpke_dispatch::Config::try_from_ids(aead, kdf, kem)?;
    let plaintext = suite.base_mode_open(&key.private_key.0, &enc, &info, &payload, aad)?;
    let mut share = Cursor::new(&plaintext[..]);
    Ok((decode_u16_items(&(), &mut share)?, decode_u32_items(&(), &mut share)?))
}

/// Verification in the ping-pong topology, as DAP runs it.
fn verify<V: Aggregator<32, 16>>(
    vdaf: &V,
    context: &[u8],
    parameter: &V::AggregationParam,
    nonce: &[u8; 16],
    public_share: &[u8],
    shares: [&[u8]; 2],
) -> Result<[V::OutputShare; 2]> {
    let (key, public) = (&[7; 32], V::PublicShare::get_decoded_with_param(vdaf, public_share)?);
    let share = |id: usize| V::InputShare::get_decoded_with_param(&(vdaf, id), shares[id]);
    let Continued { message, verifier_state } =
        vdaf.leader_initialized(key, context, parameter, nonce, &public, &share(0)?)?;
    let helper =
        vdaf.helper_initialized(key, context, parameter, nonce, &public, &share(1)?, &message)?;
    let helper = helper.evaluate(context, vdaf)?;

    let (PingPongState::Continued(Continued { message, .. })
    | PingPongState::FinishedWithOutbound { message, .. }) = &helper
    else {
        bail!("the Helper has no answer")
    };
    let leader = vdaf.leader_continued(context, parameter, verifier_state, message)?;
    match (leader.evaluate(context, vdaf)?, helper) {
        (
            PingPongState::Finished { output_share: leader },
            PingPongState::FinishedWithOutbound { output_share: helper, .. },
        ) => Ok([leader, helper]),
        (
            PingPongState::FinishedWithOutbound { output_share: leader, message },
            PingPongState::Continued(Continued { verifier_state, .. }),
        ) => match vdaf
            .helper_continued(context, parameter, verifier_state, &message)?
            .evaluate(context, vdaf)?
        {
            PingPongState::Finished { output_share: helper } => Ok([leader, helper]),
            _ => bail!("the Helper did not finish in two rounds"),
        },
        _ => bail!("the aggregators fell out of step"),
    }
}
