//! What a signer says of itself, in CWT claims (RFC 9597).

use super::cbor::{Field, Item, Label};
use super::cose::{CLAIMS, Sign1};
use crate::Result;

const ISSUER: Field = Field(1, "the issuer");
const SUBJECT: Field = Field(2, "the subject");
const EXPIRES_AT: Field = Field(4, "the expiry");
const NOT_BEFORE: Field = Field(5, "the start of validity");
const ISSUED_AT: Field = Field(6, "the signing time");
/// A header of Microsoft's statements from before there were CWT claims.
const EARLY_ISSUER: Label<'_> = Label::Text("iss");

const EPOCH_TIME_TAG: u64 = 1;

/// A signer's claims. Times are in seconds since the Unix epoch, and may have a fraction.
#[derive(Clone, Copy, Default)]
pub struct Claims<'a> {
    /// The name that the signer gave itself.
    pub issuer: Option<&'a str>,
    /// In a receipt, the kind of signature. In a statement, the artifact's name.
    pub subject: Option<&'a str>,
    /// When it was signed.
    pub signed_at: Option<f64>,
    /// From when it is meant to count.
    pub not_before: Option<f64>,
    /// Until when it is meant to count.
    pub expires_at: Option<f64>,
}

impl<'a> Claims<'a> {
    pub(super) fn of(envelope: &Sign1<'a>) -> Result<Self> {
        let claims = envelope.protected.optional(CLAIMS, Item::map)?.unwrap_or_default();
        let time = |field| {
            let time = claims.get(field)?;
            let tagged = time.tagged().filter(|(tag, _)| *tag == EPOCH_TIME_TAG);
            tagged.map_or(time, |(_, seconds)| seconds).number()
        };
        let early_issuer = || envelope.protected.find(EARLY_ISSUER)?.text().ok();
        Ok(Self {
            issuer: claims.optional(ISSUER, Item::text)?.or_else(early_issuer),
            subject: claims.get(SUBJECT).and_then(|subject| subject.text().ok()),
            signed_at: time(ISSUED_AT),
            not_before: time(NOT_BEFORE),
            expires_at: time(EXPIRES_AT),
        })
    }
}
