//! Reads one JSON question on standard input, and answers it with `ohttp` and `bhttp` alone.
//!
//! `gateway` names a key. Alone, it asks for the list of keys; with `request`, for what that holds;
//! and with `response` too, for that response encapsulated. Bytes are in hex.

use std::io::{self, Cursor};

use anyhow::{Context, Result};
use bhttp::{Message, Mode, StatusCode};
use ohttp::hpke::{Aead, Kdf, Kem};
use ohttp::{KeyConfig, Server, SymmetricSuite};
use serde_json::{Value, json};

fn main() -> Result<()> {
    println!("{}", answer(&serde_json::from_reader(io::stdin().lock())?)?);
    Ok(())
}

fn answer(question: &Value) -> Result<Value> {
    let config = key_config(&question["gateway"])?;
    let Some(request) = question.get("request") else {
        return Ok(hex::encode(KeyConfig::encode_list(&[config])?).into());
    };
    let (message, context) = Server::new(config)?.decapsulate(&bytes(request)?)?;
    Ok(match question.get("response") {
        Some(response) => hex::encode(context.encapsulate(&write_response(response)?)?).into(),
        None => read_request(&message)?,
    })
}

fn key_config(gateway: &Value) -> Result<KeyConfig> {
    let id = number(&gateway["id"])?.try_into()?;
    let kem = Kem::try_from(number(&gateway["kem"])?)?;
    let suite = SymmetricSuite::new(Kdf::HkdfSha256, Aead::try_from(number(&gateway["aead"])?)?);
    Ok(KeyConfig::derive(id, kem, vec![suite], &[id; 32])?)
}

fn read_request(encoded: &[u8]) -> Result<Value> {
    let message = Message::read_bhttp(&mut Cursor::new(encoded))?;
    let latin1 = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
    let control = message.control();
    let [method, scheme, authority, path] =
        [control.method(), control.scheme(), control.authority(), control.path()]
            .map(|part| latin1(part.unwrap_or_default()));
    let headers: Vec<_> = message
        .header()
        .iter()
        .map(|field| [latin1(field.name()), latin1(field.value())])
        .collect();
    Ok(json!({
        "method": method,
        "url": format!("{scheme}://{authority}{path}"),
        "headers": headers,
        "body": hex::encode(message.content()),
        "size": encoded.len(),
    }))
}

fn write_response(response: &Value) -> Result<Vec<u8>> {
    let mut message = Message::response(StatusCode::try_from(number(&response["status"])?)?);
    for pair in response["headers"].as_array().context("headers must be a list")? {
        message.put_header(text(&pair[0])?, text(&pair[1])?);
    }
    message.write_content(bytes(&response["body"])?);
    let is_chunked = response["isChunked"] == true;
    let mode = if is_chunked { Mode::IndeterminateLength } else { Mode::KnownLength };
    let mut encoded = Vec::new();
    message.write_bhttp(mode, &mut encoded)?;
    Ok(encoded)
}

fn number(value: &Value) -> Result<u16> {
    Ok(value.as_u64().context("a number is missing")?.try_into()?)
}

fn text(value: &Value) -> Result<&str> {
    value.as_str().context("a string is missing")
}

fn bytes(value: &Value) -> Result<Vec<u8>> {
    Ok(hex::decode(text(value)?)?)
}
