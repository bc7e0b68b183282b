# shellcheck shell=bash
# The build's rules, in other people's projects. These use the real CMake files and manifests around a few lines of
# Rust, since each builds several times. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(parent_workspace cargo_config no_unwinding rebuild no_cc linkers multilib)

# Makes the project `app`, with the stand-in as `app/liblcis`.
make_app() {
    local from=$root/cmake/tests/stand-in
    mkdir app
    cp "$from/CMakeLists.txt" "$from/main.c" app
    copy_source app/liblcis
    cp "$from/lcis.h" app/liblcis/include/lcis.h
    cp "$from/lib.rs" app/liblcis/src/lib.rs
    cp "$from/core.rs" app/liblcis/core/src/lib.rs
    unset RUSTFLAGS CARGO_ENCODED_RUSTFLAGS
}

# reports TEXT FOLDER: builds the app in a folder that is configured, and expects that of both programs.
reports() {
    cmake --build "$2" --parallel 2
    expect "$1" "$2/shared"
    expect "$1" "$2/static"
}

check_parent_workspace() {
    make_app
    printf '[workspace]\nresolver = "3"\n' >app/Cargo.toml
    cmake -S app -B app/built
    reports "first 64" app/built
}

check_cargo_config() {
    [[ $(uname -m) == x86_64 ]] || skip x86-64
    make_app
    cmake -S app -B built
    reports "first 64" built
    mv built plain

    mkdir app/.cargo
    cp "$root/cmake/tests/stand-in/hostile.toml" app/.cargo/config.toml
    cmake -S app -B built
    CARGO_PROFILE_RELEASE_PANIC=abort CARGO_PROFILE_RELEASE_OPT_LEVEL=0 reports "first 64" built
    cmp plain/liblcis/liblcis.so built/liblcis/liblcis.so

    # Flags in the environment were meant for this build.
    cmake --build built --target clean
    RUSTFLAGS=" -C  target-cpu=x86-64-v2" reports "first 64 tuned" built
}

# This one needs the real source.
check_no_unwinding() {
    cd "$root" || return
    refuses 'needs panic = "unwind"' \
        cargo check --locked --config 'profile.dev.panic="abort"' --target-dir "$scratch/no_unwinding"
}

check_rebuild() {
    requires make
    need_ninja || skip ninja
    make_app
    local generator core=app/liblcis/core/src
    for generator in "Unix Makefiles" Ninja; do
        cmake -S app -B "$generator" -G "$generator"
        reports "first 64" "$generator"

        echo 'pub const WORD: &str = "added";' >$core/added.rs
        printf '#![allow(missing_docs)]\nmod added;\npub use added::WORD;\n' >$core/lib.rs
        reports "added 64" "$generator"
        sed -i s/added/edited/ $core/added.rs
        reports "edited 64" "$generator"

        # The build knows of the file after this, however it finds files.
        cmake "$generator"
        rm $core/added.rs
        cp "$root/cmake/tests/stand-in/core.rs" $core/lib.rs
        reports "first 64" "$generator"
        if cmake --build "$generator" | grep -E 'cargo|Linking'; then return 1; fi
    done
}

check_no_cc() {
    requires gcc make
    make_app
    local compiler
    compiler=$(command -v gcc)
    only_tools cargo rustc cmake make as ld ar ranlib objcopy sh uname
    cmake -S app -B built -G "Unix Makefiles" -DCMAKE_C_COMPILER="$compiler"
    reports "first 64" built
}

# seals_with FOLDER CMAKE_OPTION...: the app works, and its static library has one global symbol and no section group.
seals_with() {
    cmake -S app -B "$@"
    [[ $1 == usual ]] || reuse_cargo_build usual/liblcis "$1/liblcis"
    reports "first 64" "$1"
    expect lcis_report defined "$1/liblcis/liblcis.a"
    [[ $(readelf --section-groups "$1/liblcis/liblcis.a") == *"no section groups"* ]]
}

check_linkers() {
    requires ld.gold ld.lld clang llvm-objcopy readelf nm
    make_app
    local linker
    for linker in gold lld; do
        mkdir $linker-tools
        ln -s "$(command -v ld.$linker)" $linker-tools/ld
    done
    seals_with usual
    seals_with named-gold -DCMAKE_LINKER="$(command -v ld.gold)"
    seals_with only-gold -DCMAKE_C_FLAGS="-B$PWD/gold-tools"
    seals_with only-llvm -DCMAKE_C_COMPILER=clang -DCMAKE_C_FLAGS="-B$PWD/lld-tools" \
        -DCMAKE_OBJCOPY="$(command -v llvm-objcopy)"
    # The parent's flags put nothing into the object.
    seals_with covered -DCMAKE_C_FLAGS="--coverage -flto"
    cmp usual/liblcis/cargo/lcis/*/lcis.o covered/liblcis/cargo/lcis/*/lcis.o
}

# A native compiler with -m32, which neither CMake nor the user calls a cross-build.
check_multilib() {
    requires clang i686-linux-gnu-gcc
    need_debian_rust i686-unknown-linux-gnu
    make_app
    cmake -S app -B built -DCMAKE_C_COMPILER=clang -DCMAKE_C_FLAGS=-m32 -DLCIS_RUSTC="$debian_rustc"
    reports "first 32" built
}
