#!/usr/bin/env bash
# Builds the benchmark and runs it. `scripts/bench.sh --help` lists its modes.
set -euo pipefail
source "$(dirname "$0")/tools.sh"

build bench -DBUILD_TESTING=OFF -DLCIS_BUILD_BENCHMARK=ON
exec "$root/target/bench/bench" "$@"
