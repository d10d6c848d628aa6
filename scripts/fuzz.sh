#!/usr/bin/env bash
# Fuzzes the named targets, or all, for FUZZ_SECONDS each. Needs a C++ compiler.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo fuzz --version &>/dev/null || cargo install cargo-fuzz
(($# > 0)) || set -- $(ls fuzz/seeds)
for target; do
  mkdir -p "fuzz/corpus/$target"
  # There is no unsafe code for a sanitizer to watch. Overflows are checked.
  TARGET=$target cargo fuzz run --sanitizer none --debug-assertions --release parsers \
    "fuzz/corpus/$target" "fuzz/seeds/$target" -- -max_total_time="${FUZZ_SECONDS:-300}" -timeout=1
done
