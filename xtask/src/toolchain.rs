//! Finds a Rust that can compile to wasm32, and runs it so that its output names no local path.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// RustCrypto's 64-bit limbs need a 128-bit product, which wasm lacks. SHA-2 is 3 KB smaller as loops.
const CFGS: [&str; 2] = [r#"--cfg=cpubits="32""#, r#"--cfg=sha2_backend_soft="compact""#];

const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_LINKER: &str = "/usr/bin/wasm-ld-22";

#[derive(Clone, Copy)]
pub enum Toolchain {
    /// The `cargo` on PATH, whose standard library for wasm32 is installed.
    Installed,
    /// Debian's `rustc-web`, which has to compile that library from its sources.
    Debian,
}

impl Toolchain {
    /// The installed target if there is one, unless `VEILKIT_TOOLCHAIN=debian`.
    pub fn find() -> Result<Self> {
        let library = Self::Installed.ask(&["--print", "target-libdir", "--target", TARGET])?;
        let forced = env::var("VEILKIT_TOOLCHAIN").is_ok_and(|name| name == "debian");
        if Path::new(&library).is_dir() && !forced {
            return Ok(Self::Installed);
        }
        ensure!(
            [DEBIAN_CARGO, DEBIAN_LINKER].iter().all(|tool| Path::new(tool).exists()),
            "no Rust here can compile to {TARGET}: run scripts/setup.sh"
        );
        Ok(Self::Debian)
    }

    /// Toolchains with the same description give the same bytes.
    pub fn describe(self) -> Result<String> {
        let (version, host) = (self.ask(&["--version"])?, self.ask(&["--print", "host-tuple"])?);
        Ok(format!("{version} on {host}"))
    }

    /// Where this toolchain's output goes. Sharing a folder would have each rebuild the other's.
    pub fn target_dir(self) -> &'static Path {
        Path::new(match self {
            Self::Installed => "target/package",
            Self::Debian => "target/package-debian",
        })
    }

    /// A command that compiles a crate of the workspace to a wasm module.
    pub fn cargo(self) -> Result<Command> {
        let mut cargo = Command::new(match self {
            Self::Installed => "cargo",
            Self::Debian => DEBIAN_CARGO,
        });
        cargo.args(["rustc", "--locked", "--lib", "--crate-type=cdylib"]);
        cargo.args(["--target", TARGET]).arg("--target-dir").arg(self.target_dir());
        cargo.env("CARGO_ENCODED_RUSTFLAGS", self.flags()?.join("\x1f"));
        if let Self::Debian = self {
            cargo.arg("-Zbuild-std=std,panic_abort");
            cargo.env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1");
            cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", DEBIAN_LINKER);
        }
        Ok(cargo)
    }

    fn flags(self) -> Result<Vec<String>> {
        let library = Path::new(&self.ask(&["--print", "sysroot"])?).join("lib/rustlib/src/rust");
        let version = self.ask(&["--version", "--verbose"])?;
        let commit = version.lines().find_map(|line| line.strip_prefix("commit-hash: "));
        // The name that a standard library has where its sources are not installed.
        let library_name = format!("/rustc/{}", commit.unwrap_or("unknown"));

        // The last match wins, so the checkout, which may contain the others, goes first.
        let mut names = vec![(env::current_dir()?, "/veilkit")];
        names.extend(library.canonicalize().map(|real| (real, library_name.as_str())));
        names.push((library, &library_name));
        for registry in cargo_home()?.join("registry").join("src").read_dir()? {
            names.push((registry?.path(), "/crates"));
        }
        let remap =
            |(from, to): &(PathBuf, &str)| format!("--remap-path-prefix={}={to}", from.display());
        Ok(names.iter().map(remap).chain(CFGS.map(String::from)).collect())
    }

    fn ask(self, arguments: &[&str]) -> Result<String> {
        let rustc = match self {
            Self::Installed => "rustc",
            Self::Debian => DEBIAN_RUSTC,
        };
        let output = Command::new(rustc).args(arguments).output().context("rustc is missing")?;
        ensure!(output.status.success(), "rustc {} failed", arguments.join(" "));
        Ok(String::from_utf8(output.stdout)?.trim().into())
    }
}

fn cargo_home() -> Result<PathBuf> {
    let default = || env::home_dir().map(|home| home.join(".cargo"));
    env::var_os("CARGO_HOME").map(PathBuf::from).or_else(default).context("cargo has no home")
}
