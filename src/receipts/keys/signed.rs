//! A message and its signature, which keys are tried on.

use super::ed25519;
use super::public::PublicKey;
use crate::Result;
use crate::prelude::*;
use crate::receipts::algorithm::Algorithm;
use crate::receipts::cose::Sign1;
use crate::receipts::der::{Der, pad};
use crate::signature::{Check, Hash, KeyKind, Padding, Verifier};

pub(in crate::receipts) struct Signed {
    kinds: &'static [KeyKind],
    pub(super) hash: Option<Hash>,
    /// Only RSA has one.
    padding: Padding,
    message: Vec<u8>,
    signature: Signature,
}

enum Signature {
    Raw(Vec<u8>),
    /// `SEQUENCE { r, s }`, whose raw form depends on the curve.
    Der(Vec<u8>),
}

impl Signed {
    pub(in crate::receipts) fn cose(
        envelope: &Sign1<'_>,
        algorithm: Algorithm,
        payload: &[u8],
    ) -> Result<Self> {
        let Algorithm { kinds, hash, .. } = algorithm;
        let padding = Padding::Pss { salt_len: hash.map_or(0, Hash::output_len) };
        Ok(Self::raw(kinds, hash, padding, envelope.signed_message(payload)?, envelope.signature))
    }

    /// By a key of one of these `kinds`, with the signature as a [`Check`] takes it.
    pub(in crate::receipts) fn raw(
        kinds: &'static [KeyKind],
        hash: Option<Hash>,
        padding: Padding,
        message: Vec<u8>,
        signature: &[u8],
    ) -> Self {
        Self { kinds, hash, padding, message, signature: Signature::Raw(signature.into()) }
    }

    /// As in certificates. Without a hash, `message` is the digest.
    pub(in crate::receipts) fn der_ecdsa(
        hash: Option<Hash>,
        message: &[u8],
        signature: &[u8],
    ) -> Self {
        let kinds = &[KeyKind::P256, KeyKind::P384, KeyKind::P521];
        let signature = Signature::Der(signature.into());
        Self { kinds, hash, padding: Padding::Pkcs1, message: message.into(), signature }
    }

    pub(super) fn suits(&self, key: &PublicKey) -> bool {
        self.kinds.contains(&key.kind)
    }

    pub(in crate::receipts) async fn is_by(
        &self,
        key: &PublicKey,
        verifier: &impl Verifier,
    ) -> bool {
        let Some(signature) = self.raw_signature(key.kind).filter(|_| self.suits(key)) else {
            return false;
        };
        let check = Check {
            key: key.as_key(),
            hash: self.hash,
            padding: self.padding,
            message: &self.message,
            signature: &signature,
        };
        verifier.verifies(check).await
    }

    fn raw_signature(&self, kind: KeyKind) -> Option<Vec<u8>> {
        match &self.signature {
            // WebCrypto may take an R of small order, which our own check does not.
            Signature::Raw(raw) if kind == KeyKind::Ed25519 => {
                (!ed25519::is_weak(*raw.first_chunk()?)).then(|| raw.clone())
            }
            Signature::Raw(raw) => Some(raw.clone()),
            Signature::Der(der) => {
                let ([r, s], width) = (Der::parse(der)?.tuple()?, kind.ecdsa_width()?);
                Some([pad(r.positive()?, width)?, pad(s.positive()?, width)?].concat())
            }
        }
    }
}
