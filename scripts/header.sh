#!/usr/bin/env bash
# Regenerates include/lcis.h from src. With --check, only fails if the committed one is stale.
set -euo pipefail
cd "$(dirname "$0")/.."

out_dir=$(cargo check --locked --features header --target-dir target/header --message-format json-render-diagnostics |
    python3 -c '
import json, sys
messages = [json.loads(line) for line in sys.stdin]
print(next(m["out_dir"] for m in reversed(messages) if m["reason"] == "build-script-executed"))')

if [[ ${1:-} == --check ]]; then
    diff -u include/lcis.h "$out_dir/lcis.h" || { echo "include/lcis.h is stale: run scripts/header.sh" >&2; exit 1; }
else
    cp "$out_dir/lcis.h" include/lcis.h
fi
