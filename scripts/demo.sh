#!/usr/bin/env bash
# Usage: scripts/demo.sh [FILE_A FILE_B]. Builds the demo, and runs it on two files of numbers or a built-in pair.
set -euo pipefail
source "$(dirname "$0")/tools.sh"

build demo -DBUILD_TESTING=OFF
exec "$root/target/demo/demo" "$@"
