//! Builds the npm package in `pkg/`, and checks that a committed one is fresh.

mod bindings;
mod constant_time;
mod files;
mod freshness;
mod module;
mod package;
mod stamp;
mod toolchain;

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

const USAGE: &str = "\
usage: cargo xtask build               build pkg/ from source
       cargo xtask refresh             for a trial, rebuild only the parts whose sources have changed
       cargo xtask constant-time       fail if compiled field or curve arithmetic branches on a secret
       cargo xtask peer DIR            build the benchmark's wasm peer into DIR
       cargo xtask compare DIR         fail if DIR, a copy of an earlier pkg/, is stale beside pkg/";

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("xtask has no parent")?;
    env::set_current_dir(root)?;
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["build"] => package::build(),
        ["refresh"] => package::refresh(),
        ["constant-time"] => constant_time::check(),
        ["peer", out] => {
            let wasm = module::PEER.compile(toolchain::Toolchain::find()?)?;
            bindings::generate(&wasm, module::PEER.name, Path::new(out))
        }
        ["compare", earlier] => stamp::compare(Path::new(earlier), Path::new(package::PKG)),
        _ => bail!(USAGE),
    }
}

/// Runs a command that prints to the terminal.
fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("{program} is missing: run npm test"))?;
    ensure!(status.success(), "{program} failed ({status})");
    Ok(())
}
