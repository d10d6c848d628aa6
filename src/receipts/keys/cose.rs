//! Keys in CBOR: a `COSE_Key` (RFC 9052, section 7), a `COSE_KeySet`, or a trust list of those by issuer.

use super::public::{PublicKey, Y, unsupported_key};
use super::{Found, TrustedKey, for_issuer};
use crate::prelude::*;
use crate::receipts::cbor::{Field, Item, Label, Map};
use crate::receipts::cose::Sign1;
use crate::receipts::file::private_key;
use crate::signature::KeyKind;
use crate::{ErrorKind, Result, bail, error};

const KEY_TYPE: Field = Field(1, "a key's type");
const KEY_ID: Field = Field(2, "a key's ID");
const CURVE: Field = Field(-1, "a key's curve");
const X: Field = Field(-2, "a key's x");
const Y: Field = Field(-3, "a key's y");
const PRIVATE_SCALAR: Field = Field(-4, "a private key");
const MODULUS: Field = Field(-1, "a key's modulus");
const EXPONENT: Field = Field(-2, "a key's exponent");
const PRIVATE_EXPONENT: Field = Field(-3, "a private key");
const ISSUERS_KEYS: Field = Field(1, "an issuer's list of keys");

const OKP: i64 = 1;
const EC2: i64 = 2;
const RSA: i64 = 3;

pub(super) fn read(bytes: &[u8]) -> Result<Found> {
    // The caller trusts a signed list as it would any other file: its signature is not checked.
    if Sign1::begins(bytes) {
        let payload = Sign1::parse(bytes, "the trust list")?.payload.unwrap_or_default();
        let found =
            Item::parse(payload, "").and_then(Item::map).and_then(|list| read_trust_list(&list));
        return found.map_err(|_| {
            error!(InvalidArgument, "this is a statement, and not one that holds a trust list")
        });
    }
    let item = Item::parse(bytes, "the file");
    match (item.clone().and_then(Item::array), item.and_then(Item::map)) {
        (Ok(keys), _) => Ok(keys.into_iter().map(read_key).collect()),
        (_, Ok(key)) if key.get(KEY_TYPE).is_some() => Ok(vec![read_fields(&key)]),
        (_, Ok(list)) => read_trust_list(&list),
        (Err(error), _) if error.kind() == ErrorKind::TooLarge => Err(error),
        _ => bail!(Malformed, "these bytes are neither DER nor a COSE_KeySet, or are cut short"),
    }
}

/// `{issuer: {1: COSE_KeySet}, …}`
fn read_trust_list(list: &Map<'_>) -> Result<Found> {
    let mut found = Found::new();
    for (issuer, entry) in list.entries() {
        let Label::Text(issuer) = issuer else { bail!(Malformed, "an issuer's name is not text") };
        let keys = entry.named("an issuer's entry").map()?.require(ISSUERS_KEYS)?.array()?;
        found.extend(for_issuer(keys.into_iter().map(read_key).collect(), Some(issuer)));
    }
    Ok(found)
}

fn read_key(key: Item<'_>) -> Result<TrustedKey> {
    read_fields(&key.named("a key").map()?)
}

fn read_fields(fields: &Map<'_>) -> Result<TrustedKey> {
    let number = |field| fields.get(field).and_then(|item| item.integer().ok());
    let bytes = |field| fields.require(field)?.bytes();
    let ecdsa = |curve| {
        let y = fields.require(Y)?;
        PublicKey::ecdsa(
            curve,
            bytes(X)?,
            y.boolean().map(Y::IsOdd).or_else(|_| y.bytes().map(Y::Coordinate))?,
        )
    };
    let key = match (number(KEY_TYPE), number(CURVE)) {
        (Some(OKP | EC2), _) if fields.get(PRIVATE_SCALAR).is_some() => Err(private_key()),
        (Some(RSA), _) if fields.get(PRIVATE_EXPONENT).is_some() => Err(private_key()),
        (Some(EC2), Some(1)) => ecdsa(KeyKind::P256),
        (Some(EC2), Some(2)) => ecdsa(KeyKind::P384),
        (Some(EC2), Some(3)) => ecdsa(KeyKind::P521),
        (Some(OKP), Some(6)) => PublicKey::ed25519(bytes(X)?),
        (Some(RSA), _) => PublicKey::rsa(bytes(MODULUS)?, bytes(EXPONENT)?),
        _ => Err(unsupported_key()),
    };
    // Some writers give text where the RFC has bytes.
    let label = fields.get(KEY_ID).and_then(|id| id.bytes().or(id.text().map(str::as_bytes)).ok());
    Ok(TrustedKey::new(key?, label))
}
