//! Runs wasm-bindgen, and changes its output in two ways for which it has no option.
//!
//! Both find their place by the script's text. Each fails the build where that is not as expected.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use walrus::Module;
use wasm_bindgen_cli_support::Bindgen;

const CHANGED: &str = "wasm-bindgen's output has changed: see xtask/src/bindings.rs";

/// Where the generated loader begins, which runs to the end of the script.
const LOADER_START: &str = "async function __wbg_load(";
const LOADER_NEEDS: [&str; 2] =
    ["function __wbg_get_imports()", "function __wbg_finalize_init(instance, module)"];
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
    let script = replace_loader(output.js()).context(CHANGED)?;
    let script = shorten_names(script, output.wasm_mut(), name).context(CHANGED)?;
    export_stack_pointer(output.wasm_mut()).context(CHANGED)?;
    output.emit(out)?;
    Ok(fs::write(out.join(format!("{name}.js")), script)?)
}

/// Lets `js/host/traps.ts` stand between the script and the exports, so that a trap is survived.
fn replace_loader(script: &str) -> Result<String> {
    let (kept, _) = script.split_once(LOADER_START).context("there is no loader")?;
    for needed in LOADER_NEEDS {
        ensure!(kept.contains(needed), "there is no {needed}");
    }
    Ok([kept, LOADER].concat())
}

/// `js/host/traps.ts` puts it back after a trap.
fn export_stack_pointer(wasm: &mut Module) -> Result<()> {
    let stack =
        wasm.globals.iter().find(|global| global.name.as_deref() == Some("__stack_pointer"));
    wasm.exports.add("stack", stack.context("there is no stack pointer")?.id());
    Ok(())
}

/// Numbers the imports and exports, whose names a page would download twice.
fn shorten_names(mut script: String, wasm: &mut Module, name: &str) -> Result<String> {
    // Each import's name has a hash, so that a script refuses another build's wasm. One will do.
    let namespace = hex::encode(&Sha256::digest(&script)[..4]);
    script = rename(&script, &format!("\"./{name}_bg.js\""), &format!("\"{namespace}\""))?;
    for (index, import) in wasm.imports.iter_mut().enumerate() {
        let short = format!("i{index}");
        script = rename(&script, &import.name, &short)?;
        (import.module, import.name) = (namespace.clone(), short);
    }
    // One that the script never names keeps its name, as the memory does.
    let is_named = |name: &str| occurrences(&script, &format!("wasm.{name}")).next().is_some();
    let exports: Vec<_> = wasm
        .exports
        .iter_mut()
        .filter(|export| export.name != "memory" && is_named(&export.name))
        .collect();
    ensure!(!exports.is_empty(), "the script names no export");
    for (index, export) in exports.into_iter().enumerate() {
        let short = format!("${index}");
        script = rename(&script, &format!("wasm.{}", export.name), &format!("wasm.{short}"))?;
        export.name = short;
    }
    ensure!(!script.contains("wasm["), "the script looks an export up");
    Ok(script)
}

fn rename(script: &str, from: &str, to: &str) -> Result<String> {
    let places: Vec<_> = occurrences(script, from).collect();
    ensure!(!places.is_empty(), "the script has no {from}");
    let mut renamed = script.to_owned();
    for &place in places.iter().rev() {
        renamed.replace_range(place..place + from.len(), to);
    }
    Ok(renamed)
}

/// Where `name` stands whole, and not as a part of a longer one.
fn occurrences<'a>(script: &'a str, name: &'a str) -> impl Iterator<Item = usize> + 'a {
    let continues = |next: char| next.is_alphanumeric() || "_$".contains(next);
    script.match_indices(name).map(|(place, _)| place).filter(move |&place| {
        !script[..place].ends_with(continues)
            && !script[place + name.len()..].starts_with(continues)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn renames_whole_names_and_fails_without_one() {
        let script = "wasm.seal(wasm.sealed, mywasm.seal); wasm.seal";
        let renamed = rename(script, "wasm.seal", "wasm.$1").ok();
        assert_eq!(renamed.as_deref(), Some("wasm.$1(wasm.sealed, mywasm.seal); wasm.$1"));
        assert!(rename(script, "wasm.sea", "wasm.$1").is_err());
    }

    #[test]
    fn the_loader_is_replaced_only_beside_all_that_it_calls() {
        let [imports, finalize] = LOADER_NEEDS;
        assert!(replace_loader(&[imports, finalize, LOADER_START].concat()).is_ok());
        assert!(replace_loader(&[imports, LOADER_START, finalize].concat()).is_err());
        assert!(replace_loader(&[imports, finalize].concat()).is_err());
    }
}
