//! Public keys and certificates in PEM (RFC 7468), with any text around them.

use spki::SubjectPublicKeyInfoRef;
use spki::der::asn1::AnyRef;
use spki::der::{self, Decode, Reader, SliceReader, Tagged};

use super::ecdsa::PublicKey;
use super::private_key;
use crate::error::Quoted;
use crate::{Result, bail, error, text};

pub(super) fn read(text: &str) -> Result<Vec<Result<PublicKey>>> {
    let keys: Vec<_> = text.split("-----BEGIN ").skip(1).map(read_block).collect();
    let hint = match text.trim_ascii() {
        _ if !keys.is_empty() => return Ok(keys),
        "" => "it is empty",
        text if text.contains('{') => "as JSON, look for a comment, a stray comma or other text",
        _ => "give the file's content, not its name",
    };
    bail!(Malformed, "this is neither PEM nor valid JSON: {hint}")
}

/// `block` starts at its label.
fn read_block(block: &str) -> Result<PublicKey> {
    let (label, rest) = block.split_once("-----").unwrap_or((block, ""));
    let parse: fn(&[u8]) -> der::Result<SubjectPublicKeyInfoRef<'_>> = match label {
        "PUBLIC KEY" => |der| SubjectPublicKeyInfoRef::from_der(der),
        "CERTIFICATE" => certificate_key,
        _ if block.contains("PRIVATE KEY") => return Err(private_key()),
        _ => bail!(
            Unsupported,
            "the PEM block {} is not a PUBLIC KEY or a CERTIFICATE",
            Quoted(label.lines().next().unwrap_or_default())
        ),
    };
    let damaged = || error!(Malformed, "the PEM block {label} is damaged or cut short");
    let (body, _) = rest.split_once("-----END ").ok_or_else(damaged)?;
    let der = text::from_base64(body).ok_or_else(damaged)?;
    PublicKey::from_spki(&parse(&der).map_err(|_| damaged())?)
}

/// Finds the key in a certificate (RFC 5280, section 4.1). The rest means nothing here, dates
/// included: receipts are meant to outlive a ledger's certificate.
fn certificate_key(der: &[u8]) -> der::Result<SubjectPublicKeyInfoRef<'_>> {
    let to_be_signed: AnyRef<'_> = SliceReader::new(AnyRef::from_der(der)?.value())?.decode()?;
    let mut fields = SliceReader::new(to_be_signed.value())?;
    let has_version = fields.decode::<AnyRef<'_>>()?.tag().is_context_specific();
    // The serial number if the version came first, then signature, issuer, validity and subject.
    for _ in 0..4 + u8::from(has_version) {
        fields.tlv_bytes()?;
    }
    fields.decode()
}
