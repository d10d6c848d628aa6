//! The arguments of `veilkit/tokens`, read into the core's types.

use wasm_bindgen::JsValue;

use crate::tokens::{Issuer, Policy};
use crate::url::HttpUrl;
use crate::wasm::input::{Input, resolve_url};
use crate::{Result, ensure};

pub(super) fn header(header: JsValue) -> Result<String> {
    ensure!(
        !header.is_null(),
        InvalidArgument,
        "the WWW-Authenticate header is null; across origins, the server must name it in \
         Access-Control-Expose-Headers"
    );
    Input::new(header, "the WWW-Authenticate header").string()
}

/// URLs may be relative to `page_url`.
pub(super) fn policy(options: JsValue, page_url: Option<&str>) -> Result<Policy> {
    let options = Input::options(options, &["issuers", "fetch", "timeoutSeconds"])?;
    let listed = options.get("issuers")?;
    let read = |name: String| issuer(&listed.get(&name)?, name, page_url);
    Ok(Policy { issuers: listed.keys()?.into_iter().map(read).collect::<Result<_>>()? })
}

fn issuer(issuer: &Input, name: String, page_url: Option<&str>) -> Result<Issuer> {
    issuer.allow_only(&["directory", "requestUrl", "tokenKeys", "headers"])?;
    let url = |url: &Input| {
        let query = format!("?issuer={}", String::from(js_sys::encode_uri_component(&name)));
        let text = url.url_text()?.replace("{?issuer}", &query);
        url.blame(resolve_url(&text, page_url).and_then(HttpUrl::require_secure))
    };
    let directory = issuer.get("directory")?.optional(url)?;
    Ok(Issuer {
        directory: directory.map_or_else(|| Issuer::well_known_directory(&name), Ok)?,
        request_url: issuer.get("requestUrl")?.optional(url)?,
        pinned_keys: issuer.get("tokenKeys")?.optional(pinned_keys)?,
        name,
    })
}

fn pinned_keys(keys: &Input) -> Result<Vec<Vec<u8>>> {
    let items = keys.items()?;
    if items.is_empty() {
        return Err(keys.must_be(&"left out, or hold at least one key"));
    }
    items.iter().map(Input::bytes).collect()
}
