//! Which modules' sources have changed. Cargo cannot tell, as each module overwrites the last one's file.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result};

use crate::files;
use crate::module::Module;

const RECORDS: &str = "target/sources";
/// What every module depends on, beside the files that cargo lists.
const SHARED: [&str; 4] = ["Cargo.lock", "Cargo.toml", "sandbox/Cargo.toml", "xtask/src"];

/// The files that cargo read for `wasm`, one on each line.
pub fn sources_of(wasm: &Path) -> Result<String> {
    let rule = fs::read_to_string(wasm.with_extension("d"))?;
    let (_, sources) = rule.trim_end().split_once(": ").context("cargo listed no sources")?;
    Ok(sources.replace(' ', "\n").replace("\\\n", " "))
}

/// Notes that the module is built from `sources`, as they were at `time`.
pub fn record(module: &Module, sources: &str, time: SystemTime) -> Result<()> {
    fs::create_dir_all(RECORDS)?;
    fs::write(record_of(module), sources)?;
    Ok(File::options().write(true).open(record_of(module))?.set_modified(time)?)
}

pub fn is_fresh(module: &Module) -> bool {
    let check = || -> Result<bool> {
        let built = fs::metadata(record_of(module))?.modified()?;
        for source in fs::read_to_string(record_of(module))?.lines().chain(SHARED) {
            for file in files::below(Path::new(source))? {
                if fs::metadata(file)?.modified()? >= built {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    };
    check().unwrap_or(false)
}

fn record_of(module: &Module) -> PathBuf {
    Path::new(RECORDS).join(module.name)
}
