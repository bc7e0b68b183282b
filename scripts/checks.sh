# shellcheck shell=bash
# Sourced by the test scripts. A check is a function check_NAME, run in a subshell that stops at its first failure.

source "$(dirname "${BASH_SOURCE[0]}")/tools.sh"

readonly absent=77

# Ends the current check because a tool is absent.
skip() {
    echo "needs $*"
    exit $absent
}

requires() {
    local tool
    for tool; do have "$tool" || skip "$tool"; done
}

# expect TEXT COMMAND...: the command succeeds, and prints just that.
expect() {
    local found
    found=$("${@:2}")
    [[ $found == "$1" ]] || {
        printf '%s printed:\n%s\ninstead of:\n%s\n' "${*:2}" "$found" "$1"
        return 1
    }
}

# refuses PATTERN COMMAND...: the command fails, and its output, as one line, matches.
refuses() {
    local found
    if found=$("${@:2}" 2>&1) || ! tr -s ' \n' ' ' <<<"$found" | grep -qE "$1"; then
        printf '%s should have failed with "%s". It printed:\n%s\n' "${*:2}" "$1" "$found"
        return 1
    fi
}

# run_checks NAME...: runs each in a scratch folder outside the checkout. In CI, one that is skipped fails.
run_checks() {
    local name status start failed=() skipped=()
    scratch=$(mktemp -d)
    trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
    set +e
    for name; do
        printf '%-18s' "$name"
        start=$SECONDS
        mkdir -p "$scratch/$name"
        (set -e && cd "$scratch/$name" || exit; "check_$name") >"$scratch/log" 2>&1
        status=$?
        if ((status == 0)); then
            echo "ok ($((SECONDS - start)) s)"
        elif ((status == absent)) && [[ -z ${CI:-} ]]; then
            echo "skipped: $(tail -n 1 "$scratch/log")"
            skipped+=("$name")
        else
            echo FAILED
            tail -n 150 "$scratch/log"
            failed+=("$name")
        fi
    done
    ((${#failed[@]} == 0)) || echo "These failed: ${failed[*]}"
    echo "$(($# - ${#failed[@]} - ${#skipped[@]})) passed, ${#failed[@]} failed, ${#skipped[@]} skipped"
    ((${#failed[@]} == 0))
}

# The packages that make the C library. The command and the Python package have checks of their own.
# shellcheck disable=SC2034 # The checks use it.
library_packages=(--package lcis --package lcis-capi)

# The other platforms are built with Debian's Rust, for which apt has their standard libraries.
debian_rustc=/usr/bin/rustc

need_debian_rust() {
    [[ -x $debian_rustc && -d /usr/lib/rustlib/$1 ]] || skip "Debian's rustc-web, and libstd-rust-web-dev for $1"
}

need_debian_source() {
    [[ -x $debian_rustc && -d /usr/lib/rustlib/src/rust/library ]] || skip "Debian's rustc-web and rust-web-src"
}

# run_ctest FOLDER LABEL: runs the C tests that have this label. c-tests/CMakeLists.txt explains the labels.
run_ctest() {
    local selection=(--label-regex "^$2$")
    # A test with no label is not forgotten.
    [[ $2 != quick ]] || selection=(--label-exclude '^(slow|valgrind)$')
    ctest --test-dir "$1" "${selection[@]}" --no-tests=error --output-on-failure \
        --parallel "$(getconf _NPROCESSORS_ONLN)"
}

# Builds the project with its tests, as `$built`, and installs it under `$prefix`, unless an earlier check has.
need_install() {
    built=$root/target/tests prefix=$scratch/prefix
    need_cmake
    [[ -d $prefix ]] && return
    local benchmark=OFF
    have c++ && benchmark=ON
    build tests -DLCIS_WARNINGS_AS_ERRORS=ON -DLCIS_BUILD_BENCHMARK=$benchmark -DCMAKE_INSTALL_LIBDIR=lib
    cmake --install "$built" --prefix "$prefix"
}

strict=(-Wall -Wextra -pedantic -Werror)

# compile COMPILER OUTPUT ARGUMENT...: builds a program against the installed shared library.
compile() {
    "$1" "${strict[@]}" -I"$prefix/include" -o "$2" "${@:3}" -L"$prefix/lib" -Wl,-rpath,"$prefix/lib" -llcis
}

# snippet FILE LANGUAGE: prints the file's first block of code in that language.
snippet() { awk -v fence="\`\`\`$2" 'inside && /^```/ { exit } inside; $0 == fence { inside = 1 }' "$root/$1"; }
