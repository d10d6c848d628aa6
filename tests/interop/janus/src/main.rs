//! Reads one JSON question on standard input, and answers it with Janus and `prio` alone.

mod batch;
mod dap_07;
mod dap_09;
mod dap_18;

use std::io;

use anyhow::{Result, bail};
use serde::Deserialize;

use crate::batch::{Batch, Hex};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Question {
    /// Make an aggregator's key.
    Keypair { id: u8, kem: u16, aead: u16 },
    /// Decode, decrypt, verify and add up reports.
    Aggregate(Box<Batch>),
    /// Decode a task configuration of taskprov-06.
    TaskConfig(Hex),
}

fn main() -> Result<()> {
    let answer = match serde_json::from_reader(io::stdin().lock())? {
        Question::Keypair { id, kem, aead } => dap_09::keypair(id, kem, aead)?,
        Question::Aggregate(batch) => match batch.draft.as_str() {
            "dap-07" => dap_07::aggregate(&batch)?,
            "dap-09" => dap_09::aggregate(&batch)?,
            "dap-18" => dap_18::aggregate(&batch)?,
            other => bail!("{other} is not for this oracle"),
        },
        Question::TaskConfig(Hex(bytes)) => dap_09::task_config(&bytes)?,
    };
    println!("{answer}");
    Ok(())
}
