//! Writes `COSE_Sign1` (RFC 9052, section 4).

use std::convert::Infallible;

use minicbor::Encoder;
use minicbor::data::Tag;
use veilkit::Result;

use super::signer::Signer;
use crate::common::internal;

pub type Cbor = Encoder<Vec<u8>>;
pub type Written<'c> = Result<&'c mut Cbor, minicbor::encode::Error<Infallible>>;

/// The CBOR that `write` writes.
pub fn cbor(write: impl FnOnce(&mut Cbor) -> Written<'_>) -> Result<Vec<u8>> {
    let mut encoder = Encoder::new(Vec::new());
    write(&mut encoder).map_err(internal)?;
    Ok(encoder.into_writer())
}

pub struct Sign1 {
    protected: Vec<u8>,
    signature: Vec<u8>,
}

impl Sign1 {
    pub fn sign(key: &Signer, protected: Vec<u8>, payload: &[u8]) -> Result<Self> {
        let message =
            cbor(|c| c.array(4)?.str("Signature1")?.bytes(&protected)?.bytes(&[])?.bytes(payload))?;
        Ok(Self { signature: key.sign(&message)?.raw, protected })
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
            c.bytes(&self.signature)
        })
    }
}
