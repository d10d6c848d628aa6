//! What `js/receipts.ts` calls.

mod inspect;
mod options;
mod values;

use wasm_bindgen::prelude::*;

use self::options::{OwnedSubject, SUBJECTS, read};
use self::values::{date, hex};
use super::input::Input;
use super::output::{array, bytes, object};
use super::platform::{Coroutine, Platform};
use crate::prelude::*;
use crate::receipts::{
    Receipt, Requirements, Skipped, Statement, VerifiedReceipt, VerifiedStatement,
};

#[wasm_bindgen(js_name = verifyReceipt)]
pub fn verify_receipt(receipt: JsValue, options: JsValue) -> Coroutine {
    Coroutine::new(async move |platform: Platform| {
        let options = Input::options(options, &[&SUBJECTS[..], &["keys"]].concat())?;
        let receipt = options::file(&Input::new(receipt, "the receipt"))?;
        let file = read(&receipt, "the receipt")?;
        let receipt = Receipt::read(&file)?;
        let subject = OwnedSubject::read(&options)?.ok_or_else(options::not_one_subject)?;
        let keys = options::keys(&options.get("keys")?)?.into_set(&platform).await?;
        Ok(describe(&receipt.verify(subject.borrow(), &keys, &platform).await?))
    })
}

#[wasm_bindgen(js_name = verifyStatement)]
pub fn verify_statement(statement: JsValue, options: JsValue) -> Coroutine {
    Coroutine::new(async move |platform: Platform| {
        let known = [
            "keys",
            "requiredIssuers",
            "artifact",
            "authors",
            "authorKeys",
            "requiredSubject",
            "receipts",
        ];
        let options = Input::options(options, &known)?;
        let statement = options::file(&Input::new(statement, "the statement"))?;
        let file = read(&statement, "the statement")?;
        let statement = Statement::read(&file)?;

        // All is copied before the first wait, in which the caller could change it.
        let keys = options::keys(&options.get("keys")?)?;
        let author_keys = options.get("authorKeys")?.optional(options::keys)?;
        let issuers = options.get("requiredIssuers")?.optional(|list| list.each(Input::string))?;
        let authors = options.get("authors")?.optional(options::authors)?;
        let subject = options.get("requiredSubject")?.optional(Input::string)?;
        let has_artifact = options.get("artifact")?.optional(options::artifact)?.is_some();
        let receipts = options.get("receipts")?.optional(|list| list.each(options::file))?;
        let mut files = Vec::new();
        for bytes in receipts.as_deref().unwrap_or_default() {
            files.push(read(bytes, "receipts")?);
        }

        let keys = keys.into_set(&platform).await?;
        let author_keys = match author_keys {
            Some(keys) => Some(keys.into_set(&platform).await?),
            None => None,
        };
        let required = Requirements {
            keys: &keys,
            receipts: receipts.is_some().then_some(&files),
            issuers: &issuers.unwrap_or_default(),
            artifact: has_artifact.then_some(&platform),
            author_keys: author_keys.as_ref(),
            authors: authors.as_deref(),
            subject: subject.as_deref(),
        };
        Ok(describe_statement(&statement, statement.verify(&required, &platform).await?))
    })
}

fn describe_statement(statement: &Statement<'_>, verified: VerifiedStatement) -> JsValue {
    let VerifiedStatement { verdicts, author_id } = verified;
    let skip =
        |Skipped { index, error, .. }| object(&[("index", index.into()), ("error", error.into())]);
    let own = statement.claims().unwrap_or_default();
    let claims = object(&[
        ("issuer", own.issuer.into()),
        ("subject", own.subject.into()),
        ("contentType", statement.content_type().into()),
        ("issuedAt", date(own.signed_at)),
        ("notBefore", date(own.not_before)),
        ("expiresAt", date(own.expires_at)),
    ]);
    object(&[
        ("receipts", array(verdicts.receipts.iter().map(describe))),
        ("skipped", array(verdicts.skipped.into_iter().map(skip))),
        ("payload", statement.payload().map(bytes).into()),
        ("payloadIsDigest", statement.payload_is_digest().into()),
        ("author", if author_id.is_some() { "verified" } else { "unchecked" }.into()),
        ("authorId", author_id.into()),
        ("claims", claims),
    ])
}

fn describe(receipt: &VerifiedReceipt) -> JsValue {
    object(&[
        ("format", receipt.format.name().into()),
        ("root", hex(Some(receipt.root))),
        ("claimDigest", hex(receipt.claim_digest)),
        ("keyId", hex(Some(receipt.key_id))),
        ("issuer", receipt.issuers.first().map(String::as_str).into()),
        ("transactionId", receipt.transaction_id.as_deref().into()),
        ("signedAt", date(receipt.signed_at)),
    ])
}
