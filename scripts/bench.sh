#!/usr/bin/env bash
# Builds the benchmark and runs it. `scripts/bench.sh --help` lists its modes.
set -euo pipefail
source "$(dirname "$0")/tools.sh"

build bench -DBUILD_TESTING=OFF -DLCIS_BUILD_BENCHMARK=ON
# Only a library that is never shipped can switch its mechanisms off.
if [[ " $* " == *" --ablate "* || -n ${LCIS_WITHOUT:-} ]]; then
    quietly cargo build --locked --release --manifest-path "$root/Cargo.toml" --package lcis-capi --features ablation \
        --target-dir "$root/target/ablation"
    export LD_PRELOAD=$root/target/ablation/release/liblcis.so
fi
exec "$root/target/bench/bench" "$@"
