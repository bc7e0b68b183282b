# shellcheck shell=bash
# The helpers that checks share. Every other checks.sh keeps its functions to itself: the check `helpers` sees to that.
# A check is a function check_NAME, run in a subshell that stops at its first failure.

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

needs_nightly() { cargo +nightly --version || skip "nightly Rust"; }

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

version() { sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml"; }

declared_functions() { grep -E '^[a-z]' "$root/include/lcis.h" | grep -oE 'lcis_[a-z0-9_]+\(' | tr -d '(' | sort; }

defined() { nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | sort; }

# consume FOLDER [CMAKE_OPTION...]: builds the consumer project there, and runs both its programs.
consume() {
    local folder=$1 program
    shift
    [[ -d consumer ]] || cp -R "$root/cmake/tests/consumer" .
    cmake -S consumer -B "$folder" "$@"
    cmake --build "$folder" --config Debug --parallel 2
    [[ -d $folder/Debug ]] && folder=$folder/Debug
    for program in shared static; do expect 4 "$folder/$program"; done
    [[ $(readelf -d "$folder/shared") == *"[liblcis.so.1]"* && $(readelf -d "$folder/static") != *liblcis* ]]
}

# reuse_cargo_build FROM TO: copies cargo's work from one build folder to another. Cargo still runs there, since the
# archive is left out, and it compiles again whatever its source or its settings do not match.
reuse_cargo_build() {
    mkdir -p "$2/cargo"
    cp -pR "$1/cargo/lcis" "$2/cargo"
    rm "$2"/cargo/lcis/*/release/liblcis.a
}

# Copies what a clone would hold, uncommitted changes included.
copy_source() {
    mkdir "$1"
    tar -C "$root" --format=posix --exclude=./.git --exclude=target --exclude=./build --exclude=fuzz/corpus -cf - . |
        tar -C "$1" -xf -
}

# make_repository FOLDER: the same copy, as a git repository with one commit.
make_repository() {
    copy_source "$1"
    git -C "$1" init --quiet --initial-branch=main
    git -C "$1" add .
    git -C "$1" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet -m test
}

# An empty cache, in ./cargo-home, shows what a build downloads. The user's own settings may say where from.
use_empty_cargo_home() {
    local settings=${CARGO_HOME:-$HOME/.cargo}/config.toml
    mkdir cargo-home
    [[ ! -f $settings ]] || cp "$settings" cargo-home
    export CARGO_HOME=$PWD/cargo-home
}

# only_tools NAME...: leaves nothing else on PATH.
only_tools() {
    local tool
    mkdir bin
    for tool; do
        if have "$tool"; then ln -s "$(command -v "$tool")" bin; fi
    done
    # The cmake on PATH may be a wrapper that needs a shell and Python, as pip's and pyenv's are.
    if [[ -e bin/cmake ]]; then
        # shellcheck disable=SC2016 # The variable is CMake's.
        echo 'file(CREATE_LINK "${CMAKE_COMMAND}" bin/cmake SYMBOLIC)' >link.cmake
        cmake -P link.cmake
    fi
    PATH=$PWD/bin
}

python_tools=(
    ruff==0.17.8 mypy==2.5.0 maturin==1.16.0 pytest==9.2.0 hypothesis==6.177.1 numpy==2.4.6 pandas==3.1.2 tqdm==4.70.2
    pyarrow==26.0.1 polars==2.2.0 xarray==2026.9.0 distributed==2026.11.0 longest-increasing-subsequence==0.1.7
)

need_python_tools() {
    fetch python-package "${python_tools[@]}" || skip "${python_tools[*]}"
    export PATH=$tools/python-package/bin:$PATH PYTHONPATH=$tools/python-package
    export CARGO_TARGET_DIR=$root/target/python MYPY_CACHE_DIR=$root/target/mypy-package
}

# Builds the manylinux wheel into `$scratch/wheel`, unless an earlier check has, and lets Python import it.
need_wheel() {
    need_python_tools
    if [[ ! -d $scratch/site ]]; then
        "$root/scripts/wheel.sh" --out "$scratch/wheel"
        python3 -m zipfile --extract "$scratch"/wheel/lcis-*-abi3-*.whl "$scratch/site"
    fi
    PYTHONPATH=$scratch/site:$PYTHONPATH
}
