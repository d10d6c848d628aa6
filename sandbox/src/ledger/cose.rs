//! Writes `COSE_Sign1` with ES384 (RFC 9052, section 4).

use std::convert::Infallible;

use minicbor::Encoder;
use minicbor::data::Tag;
use p384::ecdsa::signature::Signer;
use p384::ecdsa::{Signature, SigningKey};
use veilkit::Result;

use crate::internal;

pub const ES384: i8 = -35;

pub type Cbor = Encoder<Vec<u8>>;

/// The CBOR that `write` writes.
pub fn cbor(
    write: impl FnOnce(&mut Cbor) -> Result<&mut Cbor, minicbor::encode::Error<Infallible>>,
) -> Result<Vec<u8>> {
    let mut encoder = Encoder::new(Vec::new());
    write(&mut encoder).map_err(internal)?;
    Ok(encoder.into_writer())
}

pub struct Sign1 {
    protected: Vec<u8>,
    signature: Signature,
}

impl Sign1 {
    pub fn sign(key: &SigningKey, protected: Vec<u8>, payload: &[u8]) -> Result<Self> {
        let message =
            cbor(|c| c.array(4)?.str("Signature1")?.bytes(&protected)?.bytes(&[])?.bytes(payload))?;
        Ok(Self { signature: key.sign(&message), protected })
    }

    /// `unprotected` is an encoded map. A payload of `None` is detached.
    pub fn encode(&self, unprotected: &[u8], payload: Option<&[u8]>) -> Result<Vec<u8>> {
        cbor(|c| {
            c.tag(Tag::new(18))?.array(4)?.bytes(&self.protected)?;
            c.writer_mut().extend_from_slice(unprotected);
            match payload {
                Some(payload) => c.bytes(payload)?,
                None => c.null()?,
            };
            c.bytes(&self.signature.to_bytes())
        })
    }
}
