#!/usr/bin/env bash
# Formatters, linters and the type checker. `npm test` installs them.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo fmt --all --check
cargo clippy --locked --workspace --all-features --all-targets -- -D warnings
# Each wasm file must stand without the others' features.
for module in dap tokens type2 receipts ohttp telemetry authors batches ciphers ecdsa signatures vdafs xwing; do
  cargo clippy --locked --no-default-features --features "module-$module" -- -D warnings
done
cargo fmt --manifest-path fuzz/Cargo.toml --check
cargo clippy --locked --manifest-path fuzz/Cargo.toml --target-dir target/fuzz -- -D warnings
for oracle in tests/interop/*/Cargo.toml; do
  cargo fmt --manifest-path "$oracle" --check
  cargo clippy --locked --manifest-path "$oracle" --target-dir target/janus -- -D warnings
done

node_modules/.bin/biome ci --colors=off --error-on-warnings
# Not the one in .bin, which may be the older compiler that joins the type files.
readonly tsc=node_modules/typescript/bin/tsc
"$tsc" --noEmit
"$tsc" --noEmit --project tsconfig.node.json
"$tsc" --project tsconfig.tools.json
