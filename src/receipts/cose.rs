//! `COSE_Sign1` (RFC 9052, section 4.2), the envelope of receipts and statements alike.

use core::convert::Infallible;

use minicbor::Encoder;
use minicbor::data::Tag;
use minicbor::encode::{self, Write};
use sha2::{Digest as _, Sha256};

use super::cbor::{Field, Item, Map};
use super::digest::Digest;
use crate::prelude::*;
use crate::{Error, Result, ensure, error};

const SIGN1_TAG: u64 = 18;

pub(super) const ALGORITHM: Field = Field(1, "the algorithm");
const CRITICAL: Field = Field(2, "the list of critical headers");
pub(super) const CONTENT_TYPE: Field = Field(3, "the content type");
pub(super) const KEY_ID: Field = Field(4, "the key ID");
pub(super) const CLAIMS: Field = Field(15, "the map of CWT claims");
pub(super) const CHAIN: Field = Field(33, "the certificate chain");
pub(super) const THUMBPRINT: Field = Field(34, "the certificate's thumbprint");
pub(super) const RECEIPTS: Field = Field(394, "the list of receipts");
pub(super) const STRUCTURE: Field = Field(395, "the verifiable data structure");
pub(super) const PROOFS: Field = Field(396, "the map of proofs");

/// The headers that say who signed a statement and how, and the type of its payload.
pub(super) const OF_ANY_STATEMENT: [Field; 6] =
    [ALGORITHM, CONTENT_TYPE, KEY_ID, CLAIMS, CHAIN, THUMBPRINT];

/// Tag 18 around `[protected bytes, unprotected map, payload or null, signature]`.
pub(super) struct Sign1<'a> {
    /// As received: real maps are not in canonical order, so they are never encoded again.
    protected_bytes: &'a [u8],
    pub(super) protected: Map<'a>,
    pub(super) unprotected: Map<'a>,
    pub(super) payload: Option<&'a [u8]>,
    pub(super) signature: &'a [u8],
}

impl<'a> Sign1<'a> {
    pub(super) fn parse(bytes: &'a [u8], name: &'static str) -> Result<Self> {
        ensure!(!bytes.is_empty(), Malformed, "{name} is empty");
        ensure!(
            Self::begins(bytes),
            Malformed,
            "{name} is not a COSE_Sign1, which begins with the byte d2"
        );
        let item = Item::parse(bytes, name)?;
        let names =
            ["the protected header", "the unprotected header", "the payload", "the signature"];
        let [protected, unprotected, payload, signature] =
            item.tagged().map_or(item, |(_, content)| content).tuple(names)?;
        let protected_bytes = protected.bytes()?;
        Ok(Self {
            protected_bytes,
            protected: match protected_bytes {
                [] => Map::default(),
                map => Item::parse(map, names[0])?.map()?,
            },
            unprotected: unprotected.map()?,
            payload: (!payload.is_null()).then(|| payload.bytes()).transpose()?,
            signature: signature.bytes()?,
        })
    }

    pub(super) fn begins(bytes: &[u8]) -> bool {
        minicbor::Decoder::new(bytes).tag().is_ok_and(|tag| tag.as_u64() == SIGN1_TAG)
    }

    pub(super) fn is_receipt(&self) -> bool {
        self.protected.get(STRUCTURE).is_some() && self.unprotected.get(RECEIPTS).is_none()
    }

    pub(super) fn is_critical(&self, field: Field) -> bool {
        let listed = self.protected.require(CRITICAL).and_then(Item::array).unwrap_or_default();
        listed.iter().any(|item| item.label().is_ok_and(|own| own == field.label()))
    }

    /// Refuses headers that are ambiguous, or critical and not among those `understood` (section 3).
    pub(super) fn check_headers(&self, understood: &[Field]) -> Result<()> {
        ensure!(
            !self.unprotected.labels().any(|label| self.protected.contains(label)),
            Malformed,
            "a header is both protected and unprotected"
        );
        let name = CRITICAL.1;
        ensure!(self.unprotected.get(CRITICAL).is_none(), Malformed, "{name} is not protected");
        let Some(critical) = self.protected.optional(CRITICAL, Item::array)? else { return Ok(()) };
        ensure!(!critical.is_empty(), Malformed, "{name} is empty");
        for label in critical {
            let label = label.label()?;
            ensure!(
                understood.iter().any(|field| field.label() == label),
                Unsupported,
                "the header {label}, which we do not know, is marked as critical"
            );
            ensure!(
                self.protected.contains(label),
                Malformed,
                "the header {label} is marked as critical, but is not among the protected ones"
            );
        }
        Ok(())
    }

    /// `Sig_structure` (section 4.4).
    pub(super) fn signed_message(&self, payload: &[u8]) -> Result<Vec<u8>> {
        let mut encoder = Encoder::new(Vec::new());
        encoder
            .array(4)?
            .str("Signature1")?
            .bytes(self.protected_bytes)?
            .bytes(&[])?
            .bytes(payload)?;
        Ok(encoder.into_writer())
    }

    /// The digest that a ledger records: of the envelope with an empty unprotected map, and with
    /// every length in its shortest form.
    pub(super) fn registered_digest(&self) -> Result<Digest> {
        let mut encoder = Encoder::new(Hasher(Sha256::new()));
        encoder.tag(Tag::new(SIGN1_TAG))?.array(4)?.bytes(self.protected_bytes)?.map(0)?;
        match self.payload {
            Some(payload) => encoder.bytes(payload)?,
            None => encoder.null()?,
        };
        encoder.bytes(self.signature)?;
        Ok(encoder.into_writer().0.finalize().into())
    }
}

struct Hasher(Sha256);

impl Write for Hasher {
    type Error = Infallible;

    fn write_all(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        self.0.update(bytes);
        Ok(())
    }
}

impl From<encode::Error<Infallible>> for Error {
    fn from(_: encode::Error<Infallible>) -> Self {
        error!(Internal, "CBOR could not be written")
    }
}
