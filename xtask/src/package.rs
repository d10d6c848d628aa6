//! From sources to `pkg/`: cargo, wasm-bindgen and wasm-opt for each wasm module, then tsc.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::toolchain::{TARGET, Toolchain};
use crate::{files, run, stamp};

pub const PKG: &str = "pkg";

/// Where the generated bindings wait for tsc. `tsconfig.json` names this folder too.
const BINDINGS: &str = "target/bindings/wasm";

struct Module {
    name: &'static str,
    package: &'static str,
    features: &'static str,
}

const MODULES: [Module; 6] = [
    Module { name: "dap", package: "veilkit", features: "wasm,dap" },
    Module { name: "tokens", package: "veilkit", features: "wasm,tokens" },
    Module { name: "receipts", package: "veilkit", features: "wasm,receipts" },
    Module { name: "ecdsa", package: "veilkit", features: "wasm,ecdsa" },
    Module { name: "signatures", package: "veilkit", features: "wasm,signatures" },
    Module { name: "sandbox", package: "veilkit-sandbox", features: "" },
];

pub fn build() -> Result<()> {
    let toolchain = Toolchain::find()?;
    // Built aside, so that a failure leaves the last package in place.
    let staging = Path::new("target/pkg");
    for folder in [staging, Path::new(BINDINGS)] {
        remove(folder)?;
    }
    fs::create_dir_all(staging.join("wasm"))?;

    for module in &MODULES {
        module.compile(toolchain)?;
        module.stage(staging)?;
    }
    // Comments stay in the types, where editors show them, and leave what pages download.
    run(tool("tsc").arg("--outDir").arg(staging).args([
        "--removeComments",
        "--declaration",
        "false",
    ]))?;
    run(tool("tsc").arg("--outDir").arg(staging).arg("--emitDeclarationOnly"))?;
    run(tool("esbuild")
        .args([
            "cli/veilkit.ts",
            "--bundle",
            "--packages=external",
            "--platform=node",
            "--format=esm",
        ])
        .args(["--log-level=warning", &format!("--outfile={}/cli.js", staging.display())]))?;
    stamp::write(staging, &toolchain.describe()?)?;

    remove(Path::new(PKG))?;
    for file in files::below(staging)? {
        let destination = Path::new(PKG).join(file.strip_prefix(staging)?);
        destination.parent().map(fs::create_dir_all).transpose()?;
        fs::copy(file, destination)?;
    }
    Ok(())
}

impl Module {
    fn compile(&self, toolchain: Toolchain) -> Result<()> {
        let mut cargo = toolchain.cargo()?;
        run(cargo.args([
            "-p",
            self.package,
            "--no-default-features",
            "--features",
            self.features,
        ]))?;
        let module = format!("{TARGET}/wasm/{}.wasm", self.package.replace('-', "_"));
        Bindgen::new()
            .input_path(toolchain.target_dir().join(module))
            .out_name(self.name)
            .web(true)?
            .typescript(true)
            .omit_default_module_path(true)
            .remove_name_section(true)
            .remove_producers_section(true)
            .generate(BINDINGS)
    }

    fn stage(&self, staging: &Path) -> Result<()> {
        let (name, out) = (self.name, staging.join("wasm"));
        let module = format!("{BINDINGS}/{name}_bg.wasm");
        run(tool("wasm-opt").args([&module, "-O2", "-o"]).arg(out.join(format!("{name}.wasm"))))?;
        // Kept so that `js/` type-checks in a clone that has built nothing.
        fs::copy(format!("{BINDINGS}/{name}.d.ts"), out.join(format!("{name}.d.ts")))?;
        let script = format!("{BINDINGS}/{name}.js");
        run(tool("esbuild")
            .args([&script, "--minify-whitespace", "--log-level=warning"])
            .arg(format!("--outdir={}", out.display())))
    }
}

fn tool(name: &str) -> Command {
    Command::new(Path::new("node_modules/.bin").join(name))
}

fn remove(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}
