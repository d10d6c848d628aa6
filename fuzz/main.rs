//! Fuzzes the target that the variable `TARGET` names. See `scripts/fuzz.sh`.

#![no_main]

#[path = "../tests/parsers/targets.rs"]
mod targets;

use std::sync::LazyLock;

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("TARGET").as_deref() {
    Ok("authors") => targets::authors,
    Ok("dap") => targets::dap,
    Ok("directory") => targets::directory,
    Ok("fields") => targets::fields,
    Ok("headers") => targets::headers,
    Ok("issuance") => targets::issuance,
    Ok("json") => targets::json,
    Ok("keys") => targets::keys,
    Ok("ohttp") => targets::ohttp,
    Ok("receipts") => targets::receipts,
    Ok("rsa") => targets::rsa,
    Ok("taskprov") => targets::taskprov,
    _ => panic!("TARGET must name a folder of fuzz/seeds"),
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| TARGET(data));
