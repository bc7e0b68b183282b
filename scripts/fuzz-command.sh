#!/usr/bin/env bash
# Usage: scripts/fuzz-command.sh [LIBFUZZER_OPTION...]. Fuzzes the command's reading of files, by default for ten
# minutes. It needs a C++ compiler. The reader has no unsafe code, so there is no sanitizer.
set -euo pipefail
source "$(dirname "$0")/tools.sh"
cd "$root"

flags=(-Cpasses=sancov-module)
for option in level=4 inline-8bit-counters pc-table trace-compares; do
    flags+=("-Cllvm-args=-sanitizer-coverage-$option")
done
# With a target named, the flags do not reach build scripts, which have no fuzzer to link to.
# Unoptimised, the fuzzer's own bookkeeping would take most of the time.
host=$(rustc --print host-tuple)
RUSTFLAGS=${flags[*]} cargo build --locked --package lcis-cli --features fuzz --example fuzz --target "$host" \
    --target-dir target/fuzz-command --config profile.dev.package.lcis-cli.opt-level=1 \
    --config profile.dev.package.libfuzzer-sys.opt-level=1 --config 'profile.dev.debug="line-tables-only"'

(($# > 0)) || set -- -max_total_time=600
mkdir -p cli/fuzz/corpus cli/fuzz/artifacts
"target/fuzz-command/$host/debug/examples/fuzz" -artifact_prefix=cli/fuzz/artifacts/ -max_len=200 -len_control=0 \
    "$@" cli/fuzz/corpus
