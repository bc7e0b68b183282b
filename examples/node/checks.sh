# shellcheck shell=bash
# The Node.js example. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(node)

check_node() {
    requires node npm
    need_install
    mkdir -p "$tools/node"
    cd "$tools/node" || return
    cp "$root"/examples/node/*.{mjs,json} .
    npm install --no-audit --no-fund
    npm run lint
    LCIS_LIBRARY=$prefix/lib/liblcis.so.1 npm test
}
