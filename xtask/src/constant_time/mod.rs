//! Checks that no branch, `select`, address or division in the compiled field and curve operations
//! depends on their operands.
//!
//! The probes in `tests/constant-time` are compiled and optimised as each wasm file with secrets is.
//! They then run on a [`Machine`] that gives secrets no value at all, so what passes does so for
//! every operand.

mod machine;
mod memory;
mod value;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use walrus::ExportItem;

use self::machine::Machine;
use self::value::Leak;
use crate::module::PROBES;
use crate::run;
use crate::toolchain::Toolchain;

const OUT: &str = "target/constant-time.wasm";

pub fn check() -> Result<()> {
    let toolchain = Toolchain::find()?;
    for probes in PROBES {
        run(probes.optimiser(&probes.compile(toolchain)?, Path::new(OUT)).arg("--debuginfo"))?;
        let module = walrus::Module::from_file(OUT)?;
        let (mut passed, mut caught) = (0, 0);
        for export in module.exports.iter() {
            let ExportItem::Function(probe) = export.item else { continue };
            let outcome = Machine::new(&module)?.run_on_secret(probe);
            if export.name.starts_with("leak_") {
                ensure!(outcome.is_err_and(|error| error.is::<Leak>()), "{} passed", export.name);
                caught += 1;
            } else {
                outcome.with_context(|| format!("{}, compiled as {}", export.name, probes.name))?;
                passed += 1;
            }
        }
        ensure!(passed > 0 && caught > 0, "the probes are missing");
        println!(
            "As {}: {passed} probes keep their secrets, {caught} leaks are caught.",
            probes.name
        );
    }
    Ok(())
}
