#!/usr/bin/env bash
# Usage: scripts/demo.sh [OPTION...] [FILE...]
# With no arguments, builds and runs a short C example. With any, builds the lcis command and passes them to it.
set -euo pipefail
source "$(dirname "$0")/tools.sh"

if (($# == 0)); then
    build demo -DBUILD_TESTING=OFF
    exec "$root/target/demo/demo"
fi

# Two files are files, even if a name starts with a dash.
if (($# == 2)) && [[ -e $1 && -e $2 ]]; then set -- -- "$@"; fi

have cargo || { echo "The command needs Rust 1.89 or later: see https://rustup.rs" >&2 && exit 1; }
folder=${CARGO_TARGET_DIR:-$root/target}
[[ -x $folder/release/lcis ]] || echo "Building in $folder/release" >&2
exec cargo run --quiet --locked --release --manifest-path "$root/Cargo.toml" --package lcis-cli -- "$@"
