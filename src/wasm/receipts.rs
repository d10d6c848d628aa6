//! What `js/receipts.ts` calls.

use js_sys::{Array, Date, JSON};
use wasm_bindgen::prelude::*;

use super::input::Input;
use super::output::{array, bytes, object};
use crate::receipts::{self, Claim, KeySet, Statement, VerifiedReceipt};
use crate::{Result, bail, ensure, text};

/// How deep lists of keys may nest, which also ends a list that contains itself.
const MAX_KEY_DEPTH: u8 = 4;

#[wasm_bindgen(js_name = verifyReceipt)]
pub fn verify_receipt(receipt: JsValue, options: JsValue) -> Result<JsValue> {
    let receipt = file(&Input::new(receipt, "the receipt"))?;
    let options = Input::options(options, &["keys", "statement", "claimDigest"])?;
    let claim = claim(&options)?;
    Ok(describe(&receipts::verify_receipt(&receipt, claim, &keys(&options)?)?))
}

#[wasm_bindgen(js_name = verifyStatement)]
pub fn verify_statement(statement: JsValue, options: JsValue) -> Result<JsValue> {
    let statement = Input::new(statement, "the statement").bytes()?;
    let keys = keys(&Input::options(options, &["keys"])?)?;
    let verified = Statement::parse(&statement)?.verify(&keys)?;
    let skipped = verified.skipped.into_iter();
    Ok(object(&[
        ("receipts", array(verified.receipts.iter().map(describe))),
        (
            "skipped",
            array(skipped.map(|(i, e)| object(&[("index", i.into()), ("error", e.into())]))),
        ),
        ("payload", verified.payload.map(bytes).into()),
        ("author", "unchecked".into()),
    ]))
}

fn claim(options: &Input) -> Result<Claim> {
    let statement = options.get("statement")?.optional(Input::bytes)?;
    match (statement, options.get("claimDigest")?.optional(claim_digest)?) {
        (Some(statement), None) => Statement::parse(&statement)?.claim(),
        (None, Some(claim)) => Ok(claim),
        _ => bail!(
            InvalidArgument,
            "give exactly one of statement and claimDigest, to say what the receipt must be for"
        ),
    }
}

fn claim_digest(digest: &Input) -> Result<Claim> {
    if digest.value() == "any" {
        return Ok(Claim::Any);
    }
    let bytes = digest.bytes_or(text::from_hex)?.and_then(|bytes| bytes.try_into().ok());
    bytes.map(Claim::Digest).ok_or_else(|| digest.must_be(&"32 bytes, 64 hex digits or \"any\""))
}

fn keys(options: &Input) -> Result<KeySet> {
    let mut set = KeySet::default();
    add_keys(&mut set, &options.get("keys")?, MAX_KEY_DEPTH)?;
    set.require_some()
}

fn add_keys(set: &mut KeySet, keys: &Input, depth_left: u8) -> Result<()> {
    if !Array::is_array(keys.value()) {
        return keys.blame(set.add_file(&file(keys)?));
    }
    ensure!(depth_left > 0, TooLarge, "lists of keys nest more than {MAX_KEY_DEPTH} deep");
    keys.items()?.iter().try_for_each(|item| add_keys(set, item, depth_left - 1))
}

/// A file's bytes, from those, its text or its parsed JSON.
fn file(file: &Input) -> Result<Vec<u8>> {
    let json = || {
        let text = file.value().is_object().then(|| JSON::stringify(file.value()).ok())??;
        // A promise, a response or a blob has no members, and is a mistake of another kind.
        text.as_string().filter(|text| text != "{}").map(String::into_bytes)
    };
    let bytes = file.bytes_or(|text| Some(text.into()))?.or_else(json);
    bytes.ok_or_else(|| file.must_be(&"a file's bytes, its text or its parsed JSON"))
}

#[expect(clippy::cast_precision_loss, reason = "every time that a Date can hold is exact")]
fn describe(receipt: &VerifiedReceipt) -> JsValue {
    let signed_at = receipt.signed_at.map(|seconds| Date::new(&(seconds as f64 * 1000.0).into()));
    object(&[
        ("format", "ccf".into()),
        ("root", text::to_hex(&receipt.root).into()),
        ("claimDigest", text::to_hex(&receipt.claim_digest).into()),
        ("keyId", text::to_hex(&receipt.key_id).into()),
        ("issuer", receipt.issuer.as_deref().into()),
        ("transactionId", receipt.transaction_id.as_deref().into()),
        ("signedAt", signed_at.filter(|date| date.get_time().is_finite()).into()),
    ])
}
