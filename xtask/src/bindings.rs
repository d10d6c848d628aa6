//! Runs wasm-bindgen, and takes out of its output what pages need not download.

use std::cmp::Reverse;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};
use wasm_bindgen_cli_support::Bindgen;

/// Where the generated loader begins, which runs to the end of the script.
const LOADER_START: &str = "async function __wbg_load(";
/// `js/host/loader.ts` always gives a compiled module, and stands between the script and its exports.
const LOADER: &str = "\
export default async function ({ module_or_path: module, guard }) {
    const { exports } = await WebAssembly.instantiate(module, __wbg_get_imports());
    return __wbg_finalize_init({ exports: guard(exports) }, module);
}
";

/// Writes `{name}.js`, `{name}.d.ts` and `{name}_bg.wasm`.
pub fn generate(wasm: &Path, name: &str, out: &Path) -> Result<()> {
    let mut output = Bindgen::new()
        .input_path(wasm)
        .out_name(name)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_producers_section(true)
        .generate_output()?;
    let (script, _) =
        output.js().split_once(LOADER_START).context("the bindings have no loader")?;

    // Each import's name has a hash, so that a script refuses another build's wasm. One will do.
    let namespace = hex::encode(&Sha256::digest(script)[..4]);
    let mut script = script.replace(&format!("\"./{name}_bg.js\""), &format!("\"{namespace}\""));
    for (index, import) in output.wasm_mut().imports.iter_mut().enumerate() {
        let short = format!("i{index}");
        script = script.replace(&format!("{}:", import.name), &format!("{short}:"));
        (import.module, import.name) = (namespace.clone(), short);
    }
    let mut exports: Vec<_> =
        output.wasm_mut().exports.iter_mut().filter(|export| export.name != "memory").collect();
    // The longest first, as one name may begin with another.
    exports.sort_by_key(|export| Reverse(export.name.len()));
    for (index, export) in exports.into_iter().enumerate() {
        let short = format!("${index}");
        script = script.replace(&format!("wasm.{}", export.name), &format!("wasm.{short}"));
        export.name = short;
    }
    let wasm = output.wasm_mut();
    let stack =
        wasm.globals.iter().find(|global| global.name.as_deref() == Some("__stack_pointer"));
    wasm.exports.add("stack", stack.context("the wasm has no stack pointer")?.id());
    output.emit(out)?;
    Ok(fs::write(out.join(format!("{name}.js")), script + LOADER)?)
}
