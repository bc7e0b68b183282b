# shellcheck shell=bash
# The package `lcis`: its layers, and how it behaves as a dependency. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

quick_checks+=(layers)
slow_checks+=(rust_user)

# From the top down. Each folder of core/src may use itself, and those after it.
layers=(api strategy engine bounds prepare model runtime)

# upward_paths FOLDER: prints each line of code there that reaches above its layer. The crate's root is above them all.
upward_paths() {
    local index lower higher
    for index in "${!layers[@]}"; do
        lower=$(IFS='|' && echo "${layers[*]:index}")
        higher=$(IFS='|' && echo "${layers[*]:0:index}")
        ((index == 0)) || grep -rnE "(crate|super)::" "$1/${layers[index]}" | sed -E "s://.*::; s/crate::($lower)\b//g" |
            grep -E "crate::|super::($higher)::" || true
    done
}

check_layers() {
    expect "" upward_paths "$root/core/src"
    # A new folder must be given its place.
    expect "$(printf '%s\n' "${layers[@]}" tests | sort)" \
        sort <(cd "$root/core/src" && printf '%s\n' */ | tr -d /)
    # The search itself finds each way of writing such a path.
    mkdir "${layers[@]}"
    printf 'use %s;\n' crate::strategy::Call 'crate::{model, api}' crate::Solver super::super::api::View \
        crate::runtime::Cx super::probe >engine/planted.rs
    expect 4 grep -c planted <(upward_paths .)
}

# A new crate outside the checkout finds the package by git, and gets nothing from it but Rust functions.
check_rust_user() {
    requires git nm
    make_repository origin
    use_empty_cargo_home
    mkdir user
    cp -R "$root/cmake/tests/rust-user" user/src
    mkdir user/src/bin
    snippet README.md rust >user/src/bin/readme.rs
    snippet docs/chains.md rust >user/src/bin/chains.rs
    cat >user/Cargo.toml <<TOML
[package]
name = "user"
edition = "2024"

[lib]
crate-type = ["cdylib"]

[dependencies]
lcis = { git = "file://$PWD/origin" }
TOML
    cd user || return
    RUSTFLAGS=-Dwarnings cargo build --target-dir target
    expect $'4\n2 [Some(3), Some(2)]\n5\ntrue 1' target/debug/user
    target/debug/readme
    target/debug/chains
    expect "" defined --dynamic target/debug/libuser.so
    expect $'lcis\nlibc\nuser' sort <(cargo tree --prefix none --format '{lib}')
}
