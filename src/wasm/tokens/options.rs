//! The arguments of `veilkit/tokens`, read into the core's types.

use wasm_bindgen::JsValue;

use crate::arc::Profile;
use crate::prelude::*;
use crate::tokens::type3::HEADER_PREFIX;
use crate::tokens::wallet::MAX_STOCK;
use crate::tokens::{
    ArcLimits, Batch, Challenge, Extensions, Form, Issuer, ONLY_TYPE_2, Policy, TokenChallenge,
    template,
};
use crate::wasm::input::{Input, MAX_MESSAGE_BYTES, resolve_url};
use crate::{Result, ensure};

/// The options of `createTokenClient`.
pub(super) const OF_CLIENT: &[&str] =
    &["issuers", "quoteToken", "onWarning", "fetch", "store", "timeoutSeconds"];

/// A `Challenge` of the caller's, and its token key.
pub(super) fn challenge(challenge: JsValue) -> Result<(TokenChallenge, Vec<u8>)> {
    let challenge = Input::new(challenge, "challenge");
    let bytes = challenge.get("bytes")?.within(MAX_MESSAGE_BYTES)?.bytes()?;
    Ok((TokenChallenge::decode(&bytes)?, challenge.get("tokenKey")?.key()?))
}

pub(super) fn header(header: JsValue) -> Result<String> {
    ensure!(
        !header.is_null(),
        InvalidArgument,
        "the WWW-Authenticate header is null; across origins, the server must name it in \
         Access-Control-Expose-Headers"
    );
    Input::new(header, "the WWW-Authenticate header").within(Challenge::MAX_HEADER_LEN)?.string()
}

/// URLs may be relative to `page_url`.
pub(super) fn policy(options: &Input, page_url: Option<&str>) -> Result<Policy> {
    let listed = options.get("issuers")?;
    let read = |name: String| issuer(&listed.get(&name)?, name, page_url);
    Ok(Policy { issuers: listed.keys()?.into_iter().map(read).collect::<Result<_>>()? })
}

/// How many tokens `prefetch` is to leave in the store.
pub(super) fn count(options: &Input) -> Result<u32> {
    Ok(options.get("count")?.optional(|count| count.integer_in(0..=MAX_STOCK))?.unwrap_or(10))
}

fn issuer(issuer: &Input, name: String, page_url: Option<&str>) -> Result<Issuer> {
    let for_types = ["arcProfile", "arcLimits", "headerPrefix", "extensions"];
    issuer.allow_only(
        &[&["directory", "requestUrl", "tokenKeys", "headers", "batch"][..], &for_types].concat(),
    )?;
    let url = |url: &Input| {
        let resolve = |text: String| resolve_url(&text, page_url)?.require_secure();
        url.blame(template::expand(&url.url_text()?, &name).and_then(resolve))
    };
    let mut read = Issuer {
        directory: issuer.get("directory")?.optional(url)?,
        request_url: issuer.get("requestUrl")?.optional(url)?,
        pinned_keys: issuer.get("tokenKeys")?.optional(pinned_keys)?,
        batch: issuer.get("batch")?.optional(batch)?,
        extensions: Extensions::default(),
        header_prefix: String::new(),
        arc_profile: &Profile::all()[0],
        arc_limits: ArcLimits::default(),
        name,
    };
    // One configuration can serve both entry points, and these say nothing of type 2.
    if !ONLY_TYPE_2 {
        let profile = |profile: &Input| profile.blame(Profile::named(&profile.string()?));
        read.extensions = issuer.get("extensions")?.optional(extensions)?.unwrap_or_default();
        read.header_prefix = header_prefix(&issuer.get("headerPrefix")?)?;
        read.arc_profile = issuer.get("arcProfile")?.optional(profile)?.unwrap_or(read.arc_profile);
        read.arc_limits = issuer.get("arcLimits")?.optional(arc_limits)?.unwrap_or_default();
    }
    read.directory_urls().map(|_| read)
}

fn batch(batch: &Input) -> Result<Batch> {
    batch.allow_only(&["form", "size"])?;
    let form = batch.get("form")?;
    Ok(Batch {
        form: form.blame(Form::named(&form.string()?))?,
        size: batch.get("size")?.integer()?,
    })
}

fn extensions(list: &Input) -> Result<Extensions> {
    let extension = |extension: &Input| {
        extension.allow_only(&["type", "data"])?;
        let data = extension.get("data")?.within(u16::MAX.into())?.bytes()?;
        Ok((extension.get("type")?.integer_in(0..=u16::MAX.into())?, data))
    };
    list.blame(Extensions::new(&list.each(extension)?))
}

fn header_prefix(prefix: &Input) -> Result<String> {
    let text = prefix.optional(Input::string)?.unwrap_or_else(|| HEADER_PREFIX.into());
    let is_name = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    let expected = "the start of a header's name, such as \"X-Token-\"";
    (is_name && !text.is_empty()).then_some(text).ok_or_else(|| prefix.must_be(&expected))
}

fn arc_limits(limits: &Input) -> Result<ArcLimits> {
    limits.allow_only(&["min", "max", "default"])?;
    let limit = |name| limits.get(name)?.optional(Input::integer);
    Ok(ArcLimits { min: limit("min")?, max: limit("max")?, default: limit("default")? })
}

fn pinned_keys(keys: &Input) -> Result<Vec<Vec<u8>>> {
    let items = keys.items()?;
    if items.is_empty() {
        return Err(keys.must_be(&"left out, or hold at least one key"));
    }
    items.iter().map(Input::key).collect()
}
