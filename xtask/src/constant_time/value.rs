//! Wasm's integers, some of which are secret.

#![allow(clippy::enum_glob_use, reason = "it has tables of instructions")]

use std::fmt;

use anyhow::{Result, bail};
use walrus::ir::{BinaryOp, UnaryOp};

/// A secret reached something whose time may depend on it.
#[derive(Debug)]
pub struct Leak(&'static str);

impl fmt::Display for Leak {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} depends on a secret", self.0)
    }
}

impl std::error::Error for Leak {}

/// Whatever is computed from a secret is secret.
#[derive(Clone, Copy)]
pub enum Value {
    Public(Integer),
    Secret,
}

/// The low `width` bits of `bits`. The others are zero.
#[derive(Clone, Copy)]
pub struct Integer {
    bits: u64,
    width: u32,
}

impl Integer {
    pub fn new(bits: u64, width: u32) -> Self {
        Self { bits: bits & u64::MAX >> (64 - width), width }
    }

    pub fn sign_extend(self, width: u32) -> Self {
        Self::new(self.signed().cast_unsigned(), width)
    }

    fn signed(self) -> i64 {
        (self.bits << (64 - self.width)).cast_signed() >> (64 - self.width)
    }
}

impl Value {
    pub fn new(bits: u64, width: u32) -> Self {
        Self::Public(Integer::new(bits, width))
    }

    pub fn constant(value: walrus::ir::Value) -> Result<Self> {
        Ok(match value {
            walrus::ir::Value::I32(value) => Self::new(value.cast_unsigned().into(), 32),
            walrus::ir::Value::I64(value) => Self::new(value.cast_unsigned(), 64),
            other => bail!("{other:?} is not an integer"),
        })
    }

    /// The number, for a `use_` that a secret must not have.
    pub fn reveal(self, use_: &'static str) -> Result<u64, Leak> {
        match self {
            Self::Public(integer) => Ok(integer.bits),
            Self::Secret => Err(Leak(use_)),
        }
    }

    /// Little-endian, with `None` for a secret byte.
    pub fn to_bytes(self) -> [Option<u8>; 8] {
        match self {
            Self::Public(integer) => integer.bits.to_le_bytes().map(Some),
            Self::Secret => [None; 8],
        }
    }

    pub fn unary(self, operation: UnaryOp) -> Result<Self> {
        use UnaryOp::*;
        let Self::Public(a @ Integer { bits, width }) = self else { return Ok(Self::Secret) };
        Ok(Self::Public(match operation {
            I32Eqz | I64Eqz => Integer::new((bits == 0).into(), 32),
            I32Clz | I64Clz => Integer::new((bits.leading_zeros() + width - 64).into(), width),
            I32Ctz | I64Ctz => Integer::new(bits.trailing_zeros().min(width).into(), width),
            I32Popcnt | I64Popcnt => Integer::new(bits.count_ones().into(), width),
            I32WrapI64 => Integer::new(bits, 32),
            I64ExtendUI32 => Integer::new(bits, 64),
            I64ExtendSI32 => a.sign_extend(64),
            I32Extend8S | I64Extend8S => Integer::new(bits, 8).sign_extend(width),
            I32Extend16S | I64Extend16S => Integer::new(bits, 16).sign_extend(width),
            I64Extend32S => Integer::new(bits, 32).sign_extend(width),
            other => bail!("{other:?} is not implemented"),
        }))
    }

    pub fn binary(self, operation: BinaryOp, other: Self) -> Result<Self> {
        use BinaryOp::*;
        let (Self::Public(left), Self::Public(right)) = (self, other) else {
            return match operation {
                I32DivS | I32DivU | I32RemS | I32RemU | I64DivS | I64DivU | I64RemS | I64RemU => {
                    Err(Leak("a division").into())
                }
                _ => Ok(Self::Secret),
            };
        };
        let (a, b, width) = (left.bits, right.bits, left.width);
        let (shift, bits) = (b % u64::from(width), u64::from(width));
        let number = |bits| Self::new(bits, width);
        let truth = |holds: bool| Self::new(holds.into(), 32);
        Ok(match operation {
            I32Add | I64Add => number(a.wrapping_add(b)),
            I32Sub | I64Sub => number(a.wrapping_sub(b)),
            I32Mul | I64Mul => number(a.wrapping_mul(b)),
            I32DivU | I64DivU => number(a / b),
            I32RemU | I64RemU => number(a % b),
            I32DivS | I64DivS => number((left.signed() / right.signed()).cast_unsigned()),
            I32RemS | I64RemS => number((left.signed() % right.signed()).cast_unsigned()),
            I32And | I64And => number(a & b),
            I32Or | I64Or => number(a | b),
            I32Xor | I64Xor => number(a ^ b),
            I32Shl | I64Shl => number(a << shift),
            I32ShrU | I64ShrU => number(a >> shift),
            I32ShrS | I64ShrS => number((left.signed() >> shift).cast_unsigned()),
            I32Rotl | I64Rotl => number(a << shift | a >> ((bits - shift) % bits)),
            I32Rotr | I64Rotr => number(a >> shift | a << ((bits - shift) % bits)),
            I32Eq | I64Eq => truth(a == b),
            I32Ne | I64Ne => truth(a != b),
            I32LtU | I64LtU => truth(a < b),
            I32LeU | I64LeU => truth(a <= b),
            I32GtU | I64GtU => truth(a > b),
            I32GeU | I64GeU => truth(a >= b),
            I32LtS | I64LtS => truth(left.signed() < right.signed()),
            I32LeS | I64LeS => truth(left.signed() <= right.signed()),
            I32GtS | I64GtS => truth(left.signed() > right.signed()),
            I32GeS | I64GeS => truth(left.signed() >= right.signed()),
            other => bail!("{other:?} is not implemented"),
        })
    }
}
