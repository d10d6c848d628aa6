//! From sources to `pkg/`: cargo, wasm-bindgen and wasm-opt for each wasm module, then the scripts.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{fs, thread};

use anyhow::{Result, anyhow};

use crate::module::{MODULES, Module};
use crate::toolchain::Toolchain;
use crate::{bindings, files, freshness, run, stamp};

pub const PKG: &str = "pkg";

/// Where the generated bindings wait for the scripts. `tsconfig.json` names this folder too.
const BINDINGS: &str = "target/bindings/wasm";
/// The types of each source file, before they are joined.
const DECLARATIONS: &str = "target/declarations";
/// Built aside, so that a failure leaves the last package in place.
const STAGING: &str = "target/pkg";
/// Not the one in `.bin`, which may be the older compiler that joins the type files.
const TSC: &str = "node_modules/typescript/bin/tsc";

/// Builds everything afresh, and records what from.
pub fn build() -> Result<()> {
    remove(Path::new(STAGING))?;
    remove(Path::new(BINDINGS))?;
    stage(&|_| true)?;
    stamp::write(Path::new(STAGING), &Toolchain::find()?.describe()?)?;
    publish()
}

/// Builds the scripts, and only the modules whose sources have changed.
pub fn refresh() -> Result<()> {
    stage(&|module| !freshness::is_fresh(module) || !staged_wasm(module).exists())?;
    publish()
}

fn stage(is_wanted: &dyn Fn(&Module) -> bool) -> Result<()> {
    let (toolchain, start) = (Toolchain::find()?, SystemTime::now());
    fs::create_dir_all(Path::new(STAGING).join("wasm"))?;

    // Each module is optimised while the next is compiled.
    thread::scope(|scope| {
        let mut optimising = Vec::new();
        for module in MODULES.iter().filter(|module| is_wanted(module)) {
            let wasm = module.compile(toolchain)?;
            let sources = freshness::sources_of(&wasm)?;
            bindings::generate(&wasm, module.name, Path::new(BINDINGS))?;
            optimising.push(scope.spawn(move || {
                optimise(module)?;
                freshness::record(module, &sources, start)
            }));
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
    let arguments = ["scripts/package/main.ts", BINDINGS, DECLARATIONS, STAGING];
    run(Command::new("node_modules/.bin/tsx").args(arguments))
}

fn optimise(module @ Module { name, .. }: &Module) -> Result<()> {
    // Kept so that `js/` type-checks in a clone that has built nothing.
    fs::copy(format!("{BINDINGS}/{name}.d.ts"), format!("{STAGING}/wasm/{name}.d.ts"))?;
    let wasm = format!("{BINDINGS}/{name}_bg.wasm");
    run(&mut module.optimiser(Path::new(&wasm), &staged_wasm(module)))
}

fn staged_wasm(module: &Module) -> PathBuf {
    format!("{STAGING}/wasm/{}.wasm", module.name).into()
}

fn publish() -> Result<()> {
    remove(Path::new(PKG))?;
    for file in files::below(Path::new(STAGING))? {
        let destination = Path::new(PKG).join(file.strip_prefix(STAGING)?);
        destination.parent().map(fs::create_dir_all).transpose()?;
        fs::copy(file, destination)?;
    }
    Ok(())
}

fn remove(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}
