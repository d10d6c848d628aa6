//! Challenges, as callers see them.

use wasm_bindgen::prelude::*;

use super::options;
use crate::Result;
use crate::tokens::Challenge;
use crate::wasm::output::{array, bytes, integer, object};

#[wasm_bindgen(js_name = parseChallenges)]
pub fn parse_challenges(header: JsValue) -> Result<JsValue> {
    let challenges = Challenge::parse_all(&options::header(header)?)?;
    Ok(array(challenges.iter().flatten().map(challenge_object)))
}

pub(super) fn challenge_object(challenge: &Challenge) -> JsValue {
    let (asked, limit) = (&challenge.token_challenge, challenge.rate_limit.iter().flatten().next());
    object(&[
        ("tokenType", asked.token_type().number().into()),
        ("issuerName", asked.issuer_name().into()),
        ("originInfo", array(asked.origins())),
        ("bytes", bytes(asked.as_bytes())),
        ("tokenKey", challenge.token_key.as_deref().map(bytes).into()),
        ("maxAgeSeconds", challenge.max_age.into()),
        ("rateLimit", limit.map(|limit| integer(limit.get())).into()),
    ])
}
