//! Wasm's memory, in which each byte is known or secret.

use anyhow::Result;
use walrus::ir::{ExtendedLoad, LoadKind};

use super::value::{Integer, Value};

const PAGE_SIZE: usize = 1 << 16;

/// A secret byte is `None`.
#[derive(Default)]
pub struct Memory(pub Vec<Option<u8>>);

impl Memory {
    pub fn pages(&self) -> Value {
        Value::new((self.0.len() / PAGE_SIZE) as u64, 32)
    }

    pub fn grow(&mut self, pages: usize) {
        self.0.resize(self.0.len() + pages * PAGE_SIZE, Some(0));
    }

    pub fn load(&self, address: usize, kind: LoadKind) -> Result<Value> {
        let (width, extension) = match kind {
            LoadKind::I32 { .. } => (32, None),
            LoadKind::I64 { .. } => (64, None),
            LoadKind::I32_8 { kind } | LoadKind::I32_16 { kind } => (32, Some(kind)),
            LoadKind::I64_8 { kind } | LoadKind::I64_16 { kind } | LoadKind::I64_32 { kind } => {
                (64, Some(kind))
            }
            other => anyhow::bail!("{other:?} is not an integer"),
        };
        let bytes = &self.0[address..][..kind.width() as usize];
        let bits = bytes.iter().rev().try_fold(0, |bits, &byte| Some(bits << 8 | u64::from(byte?)));
        Ok(match (bits, extension) {
            (None, _) => Value::Secret,
            (Some(bits), Some(ExtendedLoad::SignExtend)) => {
                Value::Public(Integer::new(bits, 8 * kind.width()).sign_extend(width))
            }
            (Some(bits), _) => Value::new(bits, width),
        })
    }

    pub fn store(&mut self, address: usize, size: usize, value: Value) {
        self.0[address..][..size].copy_from_slice(&value.to_bytes()[..size]);
    }
}
