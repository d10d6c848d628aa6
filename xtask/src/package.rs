//! From sources to `pkg/`: cargo, wasm-bindgen and wasm-opt for each wasm module, then the scripts.

use std::path::Path;
use std::process::Command;
use std::{fs, thread};

use anyhow::{Result, anyhow};

use crate::module::{MODULES, Module};
use crate::toolchain::Toolchain;
use crate::{files, run, stamp};

pub const PKG: &str = "pkg";

/// Where the generated bindings wait for the scripts. `tsconfig.json` names this folder too.
const BINDINGS: &str = "target/bindings/wasm";
/// The types of each source file, before they are joined.
const DECLARATIONS: &str = "target/declarations";
/// Built aside, so that a failure leaves the last package in place.
const STAGING: &str = "target/pkg";
/// Not the one in `.bin`, which may be the older compiler that joins the type files.
const TSC: &str = "node_modules/typescript/bin/tsc";

/// Builds the named modules, or all. The others stay as they were, which serves only for trials.
pub fn build(only: &[&str]) -> Result<()> {
    let (toolchain, staging) = (Toolchain::find()?, Path::new(STAGING));
    if only.is_empty() {
        remove(staging)?;
        remove(Path::new(BINDINGS))?;
    }
    fs::create_dir_all(staging.join("wasm"))?;

    // Each module is optimised while the next is compiled.
    thread::scope(|scope| {
        let mut optimising = Vec::new();
        for module in MODULES.iter().filter(|module| only.is_empty() || only.contains(&module.name))
        {
            module.bind(toolchain, Path::new(BINDINGS))?;
            optimising.push(scope.spawn(|| stage(module)));
        }
        optimising
            .into_iter()
            .try_for_each(|job| job.join().map_err(|_| anyhow!("a job panicked"))?)
    })?;

    for project in ["tsconfig.json", "tsconfig.node.json"] {
        run(Command::new(TSC).args([
            "-p",
            project,
            "--outDir",
            DECLARATIONS,
            "--emitDeclarationOnly",
        ]))?;
    }
    run(Command::new("node_modules/.bin/tsx").args([
        "scripts/package/main.ts",
        BINDINGS,
        DECLARATIONS,
        STAGING,
    ]))?;
    if only.is_empty() {
        stamp::write(staging, &toolchain.describe()?)?;
    }

    remove(Path::new(PKG))?;
    for file in files::below(staging)? {
        let destination = Path::new(PKG).join(file.strip_prefix(staging)?);
        destination.parent().map(fs::create_dir_all).transpose()?;
        fs::copy(file, destination)?;
    }
    Ok(())
}

fn stage(module @ Module { name, .. }: &Module) -> Result<()> {
    // Kept so that `js/` type-checks in a clone that has built nothing.
    fs::copy(format!("{BINDINGS}/{name}.d.ts"), format!("{STAGING}/wasm/{name}.d.ts"))?;
    let (wasm, out) = (format!("{BINDINGS}/{name}_bg.wasm"), format!("{STAGING}/wasm/{name}.wasm"));
    run(&mut module.optimiser(Path::new(&wasm), Path::new(&out)))
}

fn remove(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}
