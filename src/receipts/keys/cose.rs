//! Keys in CBOR: a `COSE_Key` (RFC 9052, section 7), a `COSE_KeySet`, or a trust list of those by issuer.

use super::found::Found;
use super::public::{PublicKey, Y, unsupported_key};
use super::trusted::{TrustedKey, Usage};
use crate::prelude::*;
use crate::receipts::algorithm::Algorithm;
use crate::receipts::cbor::{Field, Item, Label, Map};
use crate::receipts::cose::{self, Sign1};
use crate::receipts::file::private_key;
use crate::signature::KeyKind;
use crate::{ErrorKind, Result, bail, error};

const KEY_TYPE: Field = Field(1, "a key's type");
const KEY_ID: Field = Field(2, "a key's ID");
const KEY_ALGORITHM: Field = Field(3, "a key's algorithm");
const OPERATIONS: Field = Field(4, "a key's operations");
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
const VERIFY: [Label<'_>; 2] = [Label::Integer(2), Label::Text("verify")];

pub(super) fn read(bytes: &[u8]) -> Result<Found> {
    if Sign1::begins(bytes) {
        return read_statement(&Sign1::parse(bytes, "the trust list")?);
    }
    let item = Item::parse(bytes, "the file");
    match (item.clone().and_then(Item::array), item.and_then(Item::map)) {
        (Ok(keys), _) => Ok(read_keys(keys)),
        (_, Ok(key)) if key.get(KEY_TYPE).is_some() => Ok(Found::of(vec![read_fields(&key)])),
        (_, Ok(list)) => read_trust_list(&list),
        (Err(error), _) if error.kind() == ErrorKind::TooLarge => Err(error),
        _ => bail!(Malformed, "these bytes are neither DER nor a COSE_KeySet, or are cut short"),
    }
}

/// The caller trusts a signed list as it would any other file: its signature is not checked.
fn read_statement(statement: &Sign1<'_>) -> Result<Found> {
    let list = Item::parse(statement.payload.unwrap_or_default(), "").and_then(Item::map);
    let mut found = list.and_then(|list| read_trust_list(&list)).map_err(|_| {
        error!(InvalidArgument, "this is a statement, and not one that holds a trust list")
    })?;
    statement.check_headers(&cose::OF_ANY_STATEMENT)?;
    found.statements.push(statement.registered_digest()?);
    Ok(found)
}

/// `{issuer: {1: COSE_KeySet}, …}`
fn read_trust_list(list: &Map<'_>) -> Result<Found> {
    let mut found = Found::default();
    for (issuer, entry) in list.entries() {
        let Label::Text(issuer) = issuer else { bail!(Malformed, "an issuer's name is not text") };
        let keys = entry.named("an issuer's entry").map()?.require(ISSUERS_KEYS)?.array()?;
        found.append(read_keys(keys).for_issuer(issuer));
    }
    Ok(found)
}

fn read_keys(keys: Vec<Item<'_>>) -> Found {
    Found::of(keys.into_iter().map(|key| read_fields(&key.named("a key").map()?)).collect())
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
    Ok(TrustedKey::new(key?, label, usage(fields)))
}

fn usage(fields: &Map<'_>) -> Usage {
    let is_verify = |operation: Item<'_>| operation.label().is_ok_and(|op| VERIFY.contains(&op));
    let verifies = |list: Item<'_>| list.array().unwrap_or_default().into_iter().any(is_verify);
    let algorithm = match fields.optional(KEY_ALGORITHM, Item::label) {
        _ if !fields.get(OPERATIONS).is_none_or(verifies) => None,
        Ok(None) => return Usage::Anything,
        Ok(Some(Label::Integer(number))) => Algorithm::numbered(number),
        Ok(Some(Label::Text(name))) => Algorithm::named(name),
        Err(_) => None,
    };
    algorithm.map_or(Usage::Nothing, Usage::Only)
}
