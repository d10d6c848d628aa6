//! The options of a receipt.

use serde::Deserialize;

/// What a COSE receipt is to prove.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Proofs {
    pub entries: Vec<usize>,
    pub older_sizes: Vec<usize>,
}

impl Proofs {
    pub fn of_entry(number: usize) -> Self {
        Self { entries: vec![number], ..Self::default() }
    }
}
