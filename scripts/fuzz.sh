#!/usr/bin/env bash
# Usage: scripts/fuzz.sh [LIBFUZZER_OPTION...]. Runs each fuzz target under AddressSanitizer.
# By default each runs for ten minutes. It needs nightly Rust and a C++ compiler.
set -euo pipefail
source "$(dirname "$0")/tools.sh"
cd "$root"

if ! have cargo-fuzz; then
    echo "Fetching cargo-fuzz into $tools" >&2
    quietly cargo install --locked --root "$tools" cargo-fuzz@0.13.2
fi
(($# > 0)) || set -- -max_total_time=600
for target in compare drive; do
    cargo +nightly fuzz run --target-dir target/fuzz "$target" -- -max_len=600 -len_control=0 "$@"
done
