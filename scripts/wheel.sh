#!/usr/bin/env bash
# Usage: scripts/wheel.sh [MATURIN_OPTION...]
# Builds the Python wheel for any Linux with glibc 2.17 or later. It needs Rust and GCC, and fetches maturin and Zig.
set -euo pipefail
source "$(dirname "$0")/tools.sh"

fetch maturin maturin==1.16.0
need_zig
# Zig would link an unwinder of its own. But glibc ends a thread with GCC's, as when Python exits under a daemon thread,
# and the process crashes where the two meet.
unwinder=$(gcc -print-file-name=libgcc_s.so.1)
exec "$tools/maturin/bin/maturin" build --manifest-path "$root/python/Cargo.toml" --release --locked --zig \
    --compatibility manylinux2014 "$@" -- -Clink-arg="$unwinder"
