#!/usr/bin/env bash
# Usage: scripts/fuzz.sh [LIBFUZZER_OPTION...]. Runs each fuzz target under AddressSanitizer, with debug assertions.
# By default each runs for ten minutes. It needs nightly Rust and a C++ compiler.
set -euo pipefail
source "$(dirname "$0")/tools.sh"
cd "$root"

# The flags that `cargo fuzz` would pass. Building that tool takes longer than building the targets.
flags=(--cfg fuzzing -Zsanitizer=address -Cdebug-assertions -Coverflow-checks -Cpasses=sancov-module)
# The arena then tells the sanitizer where its blocks end.
flags+=(--cfg address_sanitizer)
for option in level=4 inline-8bit-counters pc-table trace-compares; do
    flags+=("-Cllvm-args=-sanitizer-coverage-$option")
done
host=$(rustc +nightly --print host-tuple)
RUSTFLAGS=${flags[*]} cargo +nightly build --locked --release --bins --manifest-path core/fuzz/Cargo.toml \
    --target "$host" --target-dir target/fuzz --config 'profile.release.debug="line-tables-only"'

(($# > 0)) || set -- -max_total_time=600
for source in core/fuzz/targets/*.rs; do
    target=$(basename "$source" .rs)
    mkdir -p "core/fuzz/corpus/$target" "core/fuzz/artifacts/$target"
    "target/fuzz/$host/release/$target" -artifact_prefix="core/fuzz/artifacts/$target/" -max_len=600 \
        -len_control=0 "$@" "core/fuzz/corpus/$target"
done
