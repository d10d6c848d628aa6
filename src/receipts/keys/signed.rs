//! A message and its signature, which keys are tried on.

use super::PublicKey;
use crate::Result;
use crate::prelude::*;
use crate::receipts::algorithm::Algorithm;
use crate::receipts::cose::Sign1;
use crate::receipts::der::{Der, pad};
use crate::signature::{Check, Hash, KeyKind, Verifier};

pub(in crate::receipts) struct Signed {
    kinds: &'static [KeyKind],
    hash: Option<Hash>,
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
        let signature = Signature::Raw(envelope.signature.into());
        Ok(Self { kinds, hash, message: envelope.signed_message(payload)?, signature })
    }

    /// As in certificates. Without a hash, `message` is the digest.
    pub(in crate::receipts) fn der_ecdsa(
        hash: Option<Hash>,
        message: &[u8],
        signature: &[u8],
    ) -> Self {
        let kinds = &[KeyKind::P256, KeyKind::P384, KeyKind::P521];
        Self { kinds, hash, message: message.into(), signature: Signature::Der(signature.into()) }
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
            message: &self.message,
            signature: &signature,
        };
        verifier.verifies(check).await
    }

    fn raw_signature(&self, kind: KeyKind) -> Option<Vec<u8>> {
        match &self.signature {
            Signature::Raw(raw) => Some(raw.clone()),
            Signature::Der(der) => {
                let ([r, s], width) = (Der::parse(der)?.tuple()?, kind.ecdsa_width()?);
                Some([pad(r.positive()?, width)?, pad(s.positive()?, width)?].concat())
            }
        }
    }
}
