#!/usr/bin/env bash
# Rebuilds what changed, and runs the Rust and Node tests but for the long simulations.
# `npm test` installs what this needs.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly long='faults|histories|limits|trees'

cargo xtask refresh
cargo test --quiet --locked --lib
find tests/node -name "*.test.js" | grep -Ev "$long" | sort |
  xargs node --import tsx --test --test-concurrency="$(getconf _NPROCESSORS_ONLN)" --test-reporter=dot
