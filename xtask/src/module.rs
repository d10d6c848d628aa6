//! The wasm modules, and how a crate becomes one.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::run;
use crate::toolchain::{TARGET, Toolchain};

const PROBE: &str = "veilkit-constant-time";
/// Even for size, LLVM copies every `#[inline]` of the libraries into its callers. It refuses a flag
/// that it no longer knows, and the size budgets catch one that no longer works.
const SMALL: &[&str] =
    &["-Cllvm-args=-inline-threshold=25", "-Cllvm-args=-inlinehint-threshold=25"];
/// For a module without curves, which this would slow down by two fifths.
const SMALLEST: &[&str] = &["-Copt-level=z"];

pub struct Module {
    pub name: &'static str,
    package: &'static str,
    features: &'static str,
    profile: &'static str,
    flags: &'static [&'static str],
}

/// The slowest to optimise comes first.
pub const MODULES: &[Module] = &[
    Module { package: "veilkit-sandbox", flags: &[], ..Module::client("sandbox", "") },
    Module { flags: SMALLEST, ..Module::client("dap", "module-dap") },
    Module::client("tokens", "module-tokens"),
    Module { flags: SMALLEST, ..Module::client("type2", "module-type2") },
    Module { flags: SMALLEST, ..Module::client("receipts", "module-receipts") },
    Module::client("ohttp", "module-ohttp"),
    Module::client("telemetry", "module-telemetry"),
    // These are loaded only when they are needed.
    Module { flags: SMALLEST, ..Module::client("authors", "module-authors") },
    Module::client("batches", "module-batches"),
    Module::client("ciphers", "module-ciphers"),
    Module::client("ecdsa", "module-ecdsa"),
    Module::client("signatures", "module-signatures"),
    Module::client("vdafs", "module-vdafs"),
    Module::client("xwing", "module-xwing"),
];

/// The benchmark's peer, built for speed.
pub const PEER: Module = Module {
    name: "prio",
    package: "veilkit-bench-prio",
    features: "",
    profile: "peer",
    flags: &[],
};

/// The probes of `cargo xtask constant-time`, with each set of flags that compiles secrets' arithmetic.
pub const PROBES: [Module; 2] = [
    Module { package: PROBE, flags: SMALLEST, ..Module::client("dap", "") },
    Module { package: PROBE, ..Module::client("tokens", "") },
];

impl Module {
    const fn client(name: &'static str, features: &'static str) -> Self {
        Self { name, package: "veilkit", features, profile: "wasm", flags: SMALL }
    }

    /// Gives the file that cargo made.
    pub fn compile(&self, toolchain: Toolchain) -> Result<PathBuf> {
        let Self { package, features, profile, flags, .. } = self;
        let mut cargo = toolchain.cargo()?;
        cargo.args(["-p", package, "--profile", profile]);
        cargo.args(["--no-default-features", "--features", features, "--"]);
        run(cargo.args(*flags))?;
        let module = format!("{TARGET}/{profile}/{}.wasm", package.replace('-', "_"));
        Ok(toolchain.target_dir().join(module))
    }

    /// The call of `wasm-opt` for this module.
    pub fn optimiser(&self, wasm: &Path, out: &Path) -> Command {
        let mut optimiser = Command::new("node_modules/.bin/wasm-opt");
        optimiser.arg(wasm).arg("-o").arg(out);
        optimiser.args(["--low-memory-unused", "--strip-target-features"]);
        // Functions keep their names, for a profiler.
        optimiser.args(env::var_os("VEILKIT_NAMES").map(|_| "--debuginfo"));
        // The sandbox's size is not worth the time.
        if self.name == "sandbox" {
            optimiser.arg("-O1");
        } else {
            optimiser.args(["-Oz", "--gufa", "-Oz", "-Oz", "-ocimfs=30"]);
        }
        optimiser
    }
}
