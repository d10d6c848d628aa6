//! The question that both oracles answer: what do these reports add up to?

#![allow(dead_code, reason = "each oracle reads what its drafts have")]

use std::fmt::Debug;

use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Default, Deserialize)]
pub struct Hex(#[serde(with = "hex")] pub Vec<u8>);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Batch {
    pub draft: String,
    pub task_id: Hex,
    /// DAP-18's `TaskConfiguration`.
    #[serde(default)]
    pub task_config: Hex,
    pub vdaf: Vdaf,
    /// For Poplar1, as strings of 0 and 1 in increasing order.
    #[serde(default)]
    prefixes: Vec<String>,
    pub leader: Key,
    pub helper: Key,
    pub reports: Vec<Hex>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Vdaf {
    pub r#type: String,
    pub bits: usize,
    pub length: usize,
    pub chunk_length: usize,
    pub max_weight: usize,
    pub proofs: u8,
    pub max: u64,
    pub buckets: Vec<u64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Key {
    pub config: Hex,
    pub private_key: Hex,
}

impl Batch {
    pub fn prefixes(&self) -> impl Iterator<Item = Vec<bool>> {
        self.prefixes.iter().map(|prefix| prefix.chars().map(|digit| digit == '1').collect())
    }
}

/// The total goes as text, since it outgrows JSON's numbers.
pub fn answer(total: impl Debug, reports: &[Value]) -> Value {
    json!({ "total": format!("{total:?}"), "reports": reports })
}
