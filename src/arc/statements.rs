//! What each of ARC's three proofs says. Provers and verifiers build the same statements.

use super::group::{G, Point, h};
use super::proof::Statement;
use crate::prelude::*;

/// `X0, X1, X2`.
#[derive(Clone, Copy)]
pub struct PublicKey(pub [Point; 3]);

/// The issuer's answer before its proof: `U, encUPrime, X0Aux, X1Aux, X2Aux, HAux`.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "in the order above")]
pub struct Response {
    pub u: Point,
    pub encrypted_w: Point,
    pub aux: [Point; 3],
    pub h_aux: Point,
}

/// That the client knows the attributes in `M1` and `M2`. Secrets: m1, m2, r1, r2.
pub fn request([m1, m2]: [Point; 2]) -> Statement {
    Statement::new("CredentialRequest", vec![G, h(), m1, m2])
        .require(2, &[(0, 0), (2, 1)])
        .require(3, &[(1, 0), (3, 1)])
}

/// That the issuer used the secret key of `key`. Secrets: x0, x1, x2, xb, b, b·x1, b·x2.
pub fn response(key: &PublicKey, [m1, m2]: [Point; 2], response: &Response) -> Statement {
    let PublicKey([x0, x1, x2]) = *key;
    let Response { u, encrypted_w, aux: [a0, a1, a2], h_aux } = *response;
    let points = vec![G, h(), m1, m2, u, encrypted_w, x0, x1, x2, a0, a1, a2, h_aux];
    Statement::new("CredentialResponse", points)
        .require(6, &[(0, 0), (3, 1)])
        .require(7, &[(1, 1)])
        .require(8, &[(2, 1)])
        .require(12, &[(4, 1)])
        .require(9, &[(3, 12)])
        // The two for A1 and the two for A2 do come in opposite orders.
        .require(10, &[(5, 1)])
        .require(10, &[(4, 7)])
        .require(11, &[(4, 8)])
        .require(11, &[(6, 1)])
        .require(4, &[(4, 0)])
        .require(5, &[(4, 6), (5, 2), (6, 3)])
}

/// The points of every presentation. `v` and `tag_base` are computed by each side, and not sent.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "named as in the draft")]
pub struct Presentation {
    pub u: Point,
    pub w_commit: Point,
    pub m1_commit: Point,
    pub v: Point,
    pub x1: Point,
    pub tag: Point,
    pub tag_base: Point,
}

impl Presentation {
    /// That the tag is of a genuine credential and a public nonce. Secrets: m1, z, −r, nonce.
    pub fn with_open_nonce(self, m1_tag: Point) -> Statement {
        self.shown(&[m1_tag]).require(8, &[(0, 7), (3, 7)]).require(9, &[(0, 7)])
    }

    /// The same for a committed nonce, and that each of up to 32 further commitments is to a bit.
    /// Secrets: m1, z, −r, nonce, its blind, and then all bits, all blinds s, and all (1 − bit)·s.
    pub fn with_hidden_nonce(self, nonce_commit: Point, bit_commits: &[Point]) -> Statement {
        // A lone bit is the nonce itself. The draft omits that it is not listed twice.
        let (listed, first) = if bit_commits.len() == 1 { (&[][..], 9) } else { (bit_commits, 10) };
        let statement = self
            .shown(&[&[nonce_commit], listed].concat())
            .require(9, &[(3, 0), (4, 1)])
            .require(8, &[(0, 7), (3, 7)]);
        let count = u8::try_from(bit_commits.len()).unwrap_or(0);
        (0..count).fold(statement, |statement, i| {
            let (commit, bit) = (first + i, 5 + i);
            statement
                .require(commit, &[(bit, 0), (bit + count, 1)])
                .require(commit, &[(bit, commit), (bit + 2 * count, 1)])
        })
    }

    fn shown(self, further: &[Point]) -> Statement {
        let Self { u, w_commit, m1_commit, v, x1, tag, tag_base } = self;
        let points = [&[G, h(), u, w_commit, m1_commit, v, x1, tag, tag_base], further].concat();
        Statement::new("CredentialPresentation", points)
            .require(4, &[(0, 2), (1, 1)])
            .require(5, &[(1, 6), (2, 0)])
    }
}
