//! `prio` 0.8's sum, for up to 64 bits. Its own weighs bits by a shift in `usize`, which wasm has 32 of.

use prio_01::field::{Field128, FieldElement};
use prio_01::flp::types::Sum;
use prio_01::flp::{FlpError, Gadget, Type};

type Gadgets = Vec<Box<dyn Gadget<Field128>>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WideSum(pub Sum<Field128>);

macro_rules! same_lengths {
    ($($length:ident),+) => {
        $(fn $length(&self) -> usize {
            self.0.$length()
        })+
    };
}

impl Type for WideSum {
    type Measurement = u128;
    type AggregateResult = u128;
    type Field = Field128;

    fn truncate(&self, bits: Vec<Field128>) -> Result<Vec<Field128>, FlpError> {
        Ok(vec![bits.iter().rfold(Field128::zero(), |sum, &bit| sum + sum + bit)])
    }

    fn encode_measurement(&self, summand: &u128) -> Result<Vec<Field128>, FlpError> {
        self.0.encode_measurement(summand)
    }

    fn decode_result(&self, total: &[Field128]) -> Result<u128, FlpError> {
        self.0.decode_result(total)
    }

    fn gadget(&self) -> Gadgets {
        self.0.gadget()
    }

    fn valid(
        &self,
        gadgets: &mut Gadgets,
        bits: &[Field128],
        joint_rand: &[Field128],
        shares: usize,
    ) -> Result<Field128, FlpError> {
        self.0.valid(gadgets, bits, joint_rand, shares)
    }

    same_lengths!(
        input_len,
        proof_len,
        verifier_len,
        output_len,
        joint_rand_len,
        prove_rand_len,
        query_rand_len
    );
}
