//! The algorithms with which certificates are signed (RFC 4055, RFC 5758 and RFC 8410).

use der::Decode;
use der::asn1::Any;
use pkcs1::RsaPssParams;

use super::oid;
use crate::prelude::*;
use crate::receipts::der::Der;
use crate::receipts::keys::Signed;
use crate::receipts::x509::Certificate;
use crate::signature::Hash::{self, Sha256, Sha384, Sha512};
use crate::signature::KeyKind::{Ed25519, Rsa};
use crate::signature::Padding;
use crate::{Result, bail, error};

const MGF1: &str = "1.2.840.113549.1.1.8";

/// The certificate as a message with its signature.
pub(super) fn signed(certificate: &Certificate<'_>) -> Result<Signed> {
    let Certificate { to_be_signed, signature, algorithm, .. } = *certificate;
    let fields = algorithm.sequence().unwrap_or_default();
    let name = fields.first().copied().and_then(oid::dotted).unwrap_or_default();
    let (kinds, hash, padding): (&[_], _, _) = match name.as_str() {
        "1.2.840.113549.1.1.11" => (&[Rsa], Some(Sha256), Padding::Pkcs1),
        "1.2.840.113549.1.1.12" => (&[Rsa], Some(Sha384), Padding::Pkcs1),
        "1.2.840.113549.1.1.13" => (&[Rsa], Some(Sha512), Padding::Pkcs1),
        "1.2.840.113549.1.1.10" => {
            let (hash, padding) = fields.get(1).copied().and_then(pss).ok_or_else(|| {
                error!(
                    Unsupported,
                    "it is signed with RSA-PSS, but not with one SHA-2 hash and MGF1"
                )
            })?;
            (&[Rsa], Some(hash), padding)
        }
        "1.3.101.112" => (&[Ed25519], None, Padding::Pkcs1),
        _ => match certificate.hash() {
            Ok(hash) => return Ok(Signed::der_ecdsa(Some(hash), to_be_signed, signature)),
            Err(_) => {
                bail!(Unsupported, "the algorithm of its signature, {name}, is not supported")
            }
        },
    };
    Ok(Signed::raw(kinds, hash, padding, to_be_signed.into(), signature))
}

fn pss(parameters: Der<'_>) -> Option<(Hash, Padding)> {
    let RsaPssParams::<Any> { hash, mask_gen, salt_len, .. } =
        Decode::from_der(parameters.encoded).ok()?;
    if mask_gen.oid.to_string() != MGF1 || mask_gen.parameters?.oid != hash.oid {
        return None;
    }
    let hash = match hash.oid.to_string().as_str() {
        "2.16.840.1.101.3.4.2.1" => Sha256,
        "2.16.840.1.101.3.4.2.2" => Sha384,
        "2.16.840.1.101.3.4.2.3" => Sha512,
        _ => return None,
    };
    Some((hash, Padding::Pss { salt_len: salt_len.into() }))
}
