//! One VDAF of the Prio3 family, before a field is chosen for it.

use crate::vdaf::{Circuit, Draft, XofKind};

/// The parameters that make one VDAF out of Prio3.
#[derive(Clone)]
pub struct Instance {
    /// The draft that defines it.
    pub draft: &'static Draft,
    /// Its algorithm ID.
    pub id: u32,
    /// What a valid measurement is.
    pub circuit: Circuit,
    /// What stretches its seeds.
    pub xof: XofKind,
    /// `SHARES`, at least 2.
    pub aggregators: u8,
    /// `PROOFS`, at least 1.
    pub proofs: u8,
}

impl Instance {
    /// With the draft's XOF, two aggregators and one proof.
    pub fn standard(draft: &'static Draft, id: u32, circuit: Circuit) -> Self {
        Self { draft, id, circuit, xof: draft.xof, aggregators: 2, proofs: 1 }
    }

    /// Whether the circuit takes joint randomness, for which one proof in `Field64` is too weak.
    pub fn has_joint_rand(&self) -> bool {
        self.circuit.joint_rand_len(self.draft.proof) > 0
    }
}
