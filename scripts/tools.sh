# shellcheck shell=bash
# Sourced by the other scripts. It finds tools, and fetches missing ones into target/tools without needing root.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tools=$root/target/tools
export PATH=$PATH:${CARGO_HOME:-${HOME:-}/.cargo}/bin:$tools/bin
export PYTHONDONTWRITEBYTECODE=1

have() { command -v "$1" >/dev/null; }

pip() {
    if python3 -m pip --version >/dev/null 2>&1; then
        python3 -m pip "$@"
    else
        [[ -x $tools/venv/bin/pip ]] || python3 -m venv "$tools/venv" >&2 || {
            echo "Python has neither pip nor venv. Install one of them, or CMake 3.20 or later." >&2
            return 1
        }
        "$tools/venv/bin/python" -m pip "$@"
    fi
}

# fetch FOLDER PACKAGE...: installs Python packages into target/tools/FOLDER, once.
fetch() {
    local folder=$tools/$1
    shift
    [[ -f $folder/.fetched && $(<"$folder/.fetched") == "$*" ]] && return
    echo "Fetching $* into $folder" >&2
    rm -rf "$folder"
    PIP_ROOT_USER_ACTION=ignore pip install --quiet --disable-pip-version-check --no-warn-conflicts \
        --target "$folder" "$@" >&2 &&
        echo "$*" >"$folder/.fetched"
}

# fetch_conda FOLDER ARGUMENT...: installs packages from conda-forge into target/tools/FOLDER, once.
fetch_conda() {
    local folder=$tools/$1
    shift
    [[ -f $folder/.fetched && $(<"$folder/.fetched") == "$*" ]] && return
    have micromamba || return
    echo "Fetching $* into $folder" >&2
    rm -rf "$folder"
    quietly micromamba create --yes --prefix "$folder" --override-channels --channel conda-forge "$@" &&
        echo "$*" >"$folder/.fetched"
}

need_ninja() {
    have ninja && return
    fetch ninja ninja==1.11.1.4 && PATH=$tools/ninja/bin:$PATH
}

# Zig is a C compiler that carries the headers and link libraries of other systems: an old glibc, musl and macOS.
need_zig() {
    fetch zig ziglang==0.15.2 || return
    export PATH=$tools/zig/ziglang:$PATH ZIG_GLOBAL_CACHE_DIR=$root/target/zig ZIG_LOCAL_CACHE_DIR=$root/target/zig
}

# Puts CMake 3.20 or later on PATH, with a build tool for it.
need_cmake() {
    if ! [[ $(cmake --version 2>/dev/null) =~ version\ (3\.[2-9][0-9]|[4-9]) ]]; then
        fetch cmake cmake==3.31.6 && PATH=$tools/cmake/cmake/data/bin:$PATH || return
    fi
    have make || { need_ninja && export CMAKE_GENERATOR=Ninja; }
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        printf '%s\nfailed: %s\n' "$output" "$*" >&2
        return 1
    }
}

# build FOLDER [CMAKE_OPTION...]: configures and builds the project in target/FOLDER.
build() {
    local folder=$root/target/$1
    shift
    need_cmake || return
    # CMake refuses a build folder that was made somewhere else, as after moving the checkout.
    grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$folder/CMakeCache.txt" || rm -rf "$folder"
    [[ -d $folder ]] || echo "Building in $folder" >&2
    quietly cmake -S "$root" -B "$folder" -DCMAKE_BUILD_TYPE=Release "$@" &&
        quietly cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)"
}
