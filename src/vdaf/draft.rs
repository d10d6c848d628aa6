//! What differs between the VDAF drafts. Each is written as its changes to the one before.

#![cfg_attr(not(feature = "aes-vdafs"), expect(dead_code, reason = "rules for those VDAFs"))]

use super::Kind;
use super::xof::XofKind;
use crate::{Result, error};

/// One revision of draft-irtf-cfrg-vdaf.
#[derive(Debug)]
pub struct Draft {
    /// The first byte of every domain separation tag.
    pub(super) version: u8,
    /// The VDAFs that go with the draft, and their algorithm IDs.
    algorithms: &'static [(Kind, u32)],
    pub(super) xof: XofKind,
    pub(super) prio3: Prio3Rules,
    pub(super) proof: ProofRules,
    pub(super) poplar1: Poplar1Rules,
}

/// How Prio3 splits a measurement and its proofs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prio3Rules {
    /// Each input share has a hint at the joint randomness, and there is no public share or nonce.
    pub hints: bool,
    /// The number of proofs is part of the XOF's binders.
    pub binds_proof_count: bool,
    /// A Helper expands its shares of the measurement and of the proofs from the same seed.
    pub one_helper_seed: bool,
}

/// What a proof holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct ProofRules {
    /// `Sum` takes joint randomness, and so the larger field.
    pub randomized_sum: bool,
    /// Each call of `ParallelSum` has joint randomness of its own.
    pub randomness_per_call: bool,
    /// The gadget polynomial is sent as values, not as coefficients.
    pub lagrange_basis: bool,
}

/// How Poplar1 and its IDPF draw and lay out their values.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "changes that drafts made one at a time")]
pub(super) struct Poplar1Rules {
    /// The nonce binds the client's own randomness too.
    pub binds_nonce: bool,
    /// Control bits are taken out of the seeds, and not from a further byte.
    pub steals_control_bits: bool,
    /// The last level uses the draft's XOF in place of fixed-key AES.
    pub sponge_at_leaf: bool,
    /// The public share has all seeds before all values, and not one level after another.
    pub seeds_first: bool,
}

impl Draft {
    /// draft-irtf-cfrg-vdaf-01. Its tags name no algorithm, so the IDs are not used.
    pub const VDAF_01: Self = Self {
        version: 1,
        algorithms: &[(Kind::Count, 0), (Kind::Sum, 1), (Kind::Histogram, 2)],
        xof: XofKind::Aes128,
        prio3: Prio3Rules { hints: true, binds_proof_count: false, one_helper_seed: false },
        proof: ProofRules {
            randomized_sum: true,
            randomness_per_call: false,
            lagrange_basis: false,
        },
        poplar1: Poplar1Rules {
            binds_nonce: false,
            steals_control_bits: false,
            sponge_at_leaf: false,
            seeds_first: false,
        },
    };

    /// draft-irtf-cfrg-vdaf-07.
    pub const VDAF_07: Self = Self {
        version: 7,
        algorithms: &[
            (Kind::Count, 0),
            (Kind::Sum, 1),
            (Kind::SumVec, 2),
            (Kind::Histogram, 3),
            (Kind::Poplar1, 0x1000),
        ],
        xof: XofKind::Shake128,
        prio3: Prio3Rules { hints: false, ..Self::VDAF_01.prio3 },
        ..Self::VDAF_01
    };

    /// draft-irtf-cfrg-vdaf-08, with the variant that Janus and Daphne add from the private range.
    pub const VDAF_08: Self = Self {
        version: 8,
        algorithms: &[
            (Kind::Count, 0),
            (Kind::Sum, 1),
            (Kind::SumVec, 2),
            (Kind::Histogram, 3),
            (Kind::Poplar1, 0x1000),
            (Kind::SumVecMultiproof, 0xffff_1003),
        ],
        xof: XofKind::TurboShake128,
        prio3: Prio3Rules { binds_proof_count: true, ..Self::VDAF_07.prio3 },
        poplar1: Poplar1Rules {
            binds_nonce: true,
            steals_control_bits: true,
            ..Self::VDAF_07.poplar1
        },
        ..Self::VDAF_07
    };

    /// draft-irtf-cfrg-vdaf-18, whose bytes -19 and -20 keep, with draft-ietf-ppm-l1-bound-sum.
    pub const VDAF_18: Self = Self {
        version: 18,
        algorithms: &[
            (Kind::Count, 1),
            (Kind::Sum, 2),
            (Kind::SumVec, 3),
            (Kind::Histogram, 4),
            (Kind::MultihotCountVec, 5),
            (Kind::Poplar1, 6),
            (Kind::L1BoundSum, 7),
        ],
        xof: XofKind::WideTurboShake128,
        prio3: Prio3Rules { one_helper_seed: true, ..Self::VDAF_08.prio3 },
        proof: ProofRules {
            randomized_sum: false,
            randomness_per_call: true,
            lagrange_basis: true,
        },
        poplar1: Poplar1Rules { sponge_at_leaf: true, seeds_first: true, ..Self::VDAF_08.poplar1 },
    };

    /// A VDAF's algorithm ID. Fails if the draft lacks that VDAF.
    pub fn id_of(&self, kind: Kind) -> Result<u32> {
        let listed = self.algorithms.iter().find(|&&(listed, _)| listed == kind);
        let lacking = || error!(Unsupported, "VDAF-{:02} lacks this VDAF", self.version);
        listed.map(|&(_, id)| id).ok_or_else(lacking)
    }
}
