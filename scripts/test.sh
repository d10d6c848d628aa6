#!/usr/bin/env bash
# Installs what is missing, builds pkg/ from source, and runs every test.
set -euo pipefail
cd "$(dirname "$0")/.."

bash scripts/setup.sh
cargo xtask build
for oracle in tests/interop/*/Cargo.toml; do
  cargo build --locked --manifest-path "$oracle" --target-dir target/janus
done

export VEILKIT_VECTORS=${VEILKIT_VECTORS:-../shared/vectors}
if [[ -d $VEILKIT_VECTORS ]]; then
  cargo test --locked --workspace -- --include-ignored
else
  echo "There is no folder $VEILKIT_VECTORS, so the tests on outside vectors are skipped."
  cargo test --locked --workspace
fi

# Node would leave one core unused, and many of these mostly wait.
find tests -name "*.test.js" | sort |
  xargs node --import tsx --test --test-concurrency="$(getconf _NPROCESSORS_ONLN)" --test-reporter=spec
