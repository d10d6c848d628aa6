#!/usr/bin/env bash
# Installs what building and testing need, and does nothing where it is all there. System packages
# are installed only as root on Debian. Elsewhere this prints the command.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly target=wasm32-unknown-unknown
packages=()

has() { command -v "$1" >/dev/null; }
has_wasm_target() { has rustc && [[ -d $(rustc --print target-libdir --target $target) ]]; }
has_debian_wasm() { [[ -x /usr/bin/cargo && -x /usr/bin/wasm-ld-22 && -d /usr/lib/rustlib/src/rust ]]; }

# Janus's TLS library, which the interop tests link, is C.
has cc || packages+=(gcc libc6-dev)
# libFuzzer, which linting the fuzz targets builds, is C++.
has c++ || packages+=(g++)
has git || packages+=(git)
[[ -n ${CHROMIUM:-} ]] || has chromium || has chromium-browser || has google-chrome || packages+=(chromium)
[[ -n ${FIREFOX:-} ]] || has firefox-esr || has firefox || packages+=(firefox-esr)
if [[ $OSTYPE == linux* ]]; then
  has WebKitWebDriver || packages+=(webkit2gtk-driver)
  has xvfb-run && has xauth || packages+=(xvfb xauth)
fi

if has rustup; then
  cargo clippy --version &>/dev/null || rustup component add clippy
  cargo fmt --version &>/dev/null || rustup component add rustfmt
  if [[ ${VEILKIT_TOOLCHAIN:-} != debian ]] && ! has_wasm_target; then
    rustup target add $target || echo "rustup cannot add $target, so Debian's Rust will build it."
  fi
else
  has cargo || packages+=(ca-certificates rustc-web cargo-web)
  has cargo-clippy || packages+=(rust-web-clippy)
  has cargo-fmt || packages+=(rustfmt-web)
fi

if [[ ${VEILKIT_TOOLCHAIN:-} == debian ]] || ! has_wasm_target; then
  has_debian_wasm || packages+=(rustc-web cargo-web rust-web-src lld-22)
fi

if ((${#packages[@]} > 0)); then
  if ((EUID != 0)) || [[ ! -f /etc/debian_version ]]; then
    echo "Some tools are missing. On Debian 12, run:" >&2
    echo "  sudo apt-get update && sudo apt-get install ${packages[*]}" >&2
    echo "Elsewhere, install rustup, Chromium and Firefox, and on Linux WebKitWebDriver and xvfb-run." >&2
    echo "CHROMIUM and FIREFOX can name the browsers." >&2
    exit 1
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${packages[@]}"
fi

npm run --silent deps
