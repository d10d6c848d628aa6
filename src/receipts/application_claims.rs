//! The digest of Azure Confidential Ledger's application claims.

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;
use zeroize::Zeroizing;

use super::digest::{Digest, sha256};
use super::each::each;
use super::file::File;
use crate::error::Quoted;
use crate::json::Json;
use crate::prelude::*;
use crate::{Result, bail, ensure, error, text};

const PROTOCOL: &str = "LedgerEntryV1";
const LISTS: [&str; 2] = ["applicationClaims", "application_claims"];

/// What a receipt for this JSON list of claims must carry. The list may be inside the ledger's
/// whole answer, beside the receipt.
pub fn application_claims_digest(file: &File<'_>) -> Result<Digest> {
    let list = file.json().map(|json| {
        let mut members = LISTS.iter().map(|name| json.get(name));
        members.find(|list| list.exists()).unwrap_or(json)
    });
    let digests = list.map_or(Ok(Vec::new()), |list| each(list.elements(), digest))?;
    let count = u32::try_from(digests.len()).unwrap_or(0);
    ensure!(
        count > 0,
        InvalidArgument,
        "this is not a JSON list, in UTF-8 or UTF-16, of one or more application claims, nor an \
         answer with applicationClaims"
    );
    Ok(sha256(&[&count.to_le_bytes(), digests.as_flattened()]))
}

fn digest(claim: Json<'_>) -> Result<Digest> {
    let inner = match string(claim, "kind")? {
        "LedgerEntry" => entry_digest(body(claim.get("ledgerEntry"))?)?,
        "ClaimDigest" => {
            let value = text::from_hex(string(body(claim.get("digest"))?, "value")?);
            let value = value.and_then(|bytes| bytes.try_into().ok());
            value.ok_or_else(|| error!(InvalidArgument, "a claim's value is not 64 hex digits"))?
        }
        other => bail!(Unsupported, "the kind of claim {} is not supported", Quoted(other)),
    };
    Ok(sha256(&[PROTOCOL.as_bytes(), &inner]))
}

fn body(body: Json<'_>) -> Result<Json<'_>> {
    let protocol = string(body, "protocol")?;
    ensure!(
        protocol == PROTOCOL,
        Unsupported,
        "the protocol {} is not {PROTOCOL}",
        Quoted(protocol)
    );
    Ok(body)
}

fn entry_digest(entry: Json<'_>) -> Result<Digest> {
    let key = text::from_any_base64(string(entry, "secretKey")?).map(Zeroizing::new);
    let mac = key.and_then(|key| Hmac::<Sha256>::new_from_slice(&key).ok());
    let mac = mac.ok_or_else(|| error!(InvalidArgument, "a claim's secretKey is not base64"))?;
    let tag = |name| -> Result<_> {
        Ok(mac.clone().chain_update(string(entry, name)?).finalize().into_bytes())
    };
    Ok(sha256(&[&tag("collectionId")?, &tag("contents")?]))
}

fn string<'a>(object: Json<'a>, name: &str) -> Result<&'a str> {
    object.get(name).string().ok_or_else(|| error!(InvalidArgument, "a claim lacks its {name}"))
}
