# shellcheck shell=bash
# Platforms whose programs CI cannot run. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(foreign_rust macos windows_rules package_labels)

foreign_targets=(aarch64-apple-darwin x86_64-apple-darwin x86_64-pc-windows-msvc)
foreign_bin=$tools/foreign-rust/bin
foreign_options=(-DLCIS_CARGO="$foreign_bin/cargo" -DLCIS_RUSTC="$foreign_bin/rustc")
mock_rustc=$root/cmake/tests/foreign/rustc

# A Rust that has the standard library for those targets. Its one missing dependency is a C compiler, which is here.
need_foreign_rust() {
    local packages=(rust rust-std-x86_64-unknown-linux-gnu "${foreign_targets[@]/#/rust-std-}")
    [[ $(uname -sm) == "Linux x86_64" ]] || skip "Linux on x86-64"
    fetch_conda foreign-rust --no-deps "${packages[@]/%/=1.90.0}" || skip "micromamba, to fetch Rust's other targets"
}

check_foreign_rust() {
    need_foreign_rust
    RUSTC=$foreign_bin/rustc RUSTFLAGS=-Dwarnings "$foreign_bin/cargo" check --locked "${library_packages[@]}" \
        --manifest-path "$root/Cargo.toml" --target-dir "$root/target/foreign-rust" "${foreign_targets[@]/#/--target=}"
}

# Puts Apple's own linker and binary tools in ./apple, under their plain names, and makes an SDK in ./sdk of Zig's
# headers and its list of the system's symbols. Neither lld nor Zig will do as the linker: the library needs a partial
# link that hides symbols.
need_apple_tools() {
    fetch_conda apple cctools_impl_osx-arm64=1030.6.3 || skip "micromamba, to fetch Apple's linker"
    need_zig || skip zig
    local name libc=$tools/zig/ziglang/lib/libc
    mkdir -p apple sdk/usr/lib
    for name in ar install_name_tool ld lipo nm otool ranlib; do
        ln -s "$tools"/apple/bin/*-darwin*-$name apple/$name
    done
    ln -s "$libc/include/any-macos-any" sdk/usr/include
    for name in System c dl m pthread; do ln -s "$libc/darwin/libSystem.tbd" sdk/usr/lib/lib$name.tbd; done
    # The tools call each other, and sign what they write.
    PATH=$PATH:$tools/apple/bin
}

apple_exports() { apple/nm -arch "$1" -gUj "$2" | sed -n 's/^_//p' | sort; }

# Links a universal library, the C tests and a user's project. Nothing is run, so nothing is worth optimising.
check_macos() {
    requires clang
    need_foreign_rust
    need_apple_tools
    local architecture options=(-DCMAKE_TOOLCHAIN_FILE="$root/cmake/tests/foreign/macos.cmake"
        -DCMAKE_OSX_ARCHITECTURES="arm64;x86_64" -DCMAKE_OSX_DEPLOYMENT_TARGET=12.0)
    export APPLE_TOOLS=$PWD/apple SDKROOT=$PWD/sdk RUSTFLAGS=-Copt-level=0
    cmake -S "$root" -B built "${options[@]}" "${foreign_options[@]}" -DLCIS_WARNINGS_AS_ERRORS=ON
    cmake --build built --parallel 2
    cmake --install built --prefix "$PWD/installed"
    cmake -S "$root/cmake/tests/consumer" -B consumer "${options[@]}" -DCMAKE_PREFIX_PATH="$PWD/installed"
    cmake --build consumer

    for architecture in arm64 x86_64; do
        expect "$(declared_functions)" apple_exports $architecture installed/lib/liblcis.1.dylib
        expect "$(declared_functions)"$'\nrust_eh_personality' apple_exports $architecture installed/lib/liblcis.a
        # Rust's code, too, was compiled for the oldest macOS that was asked for.
        apple/otool -l built/cargo/lcis/"${architecture/arm64/aarch64}"-*/release/liblcis.a | grep 'minos 12\.0'
        [[ $(apple/otool -arch $architecture -L consumer/shared) == *liblcis.1.dylib* ]]
        [[ $(apple/otool -arch $architecture -L consumer/static) != *liblcis* ]]
    done
    expect "liblcis-$(version)-universal-apple-darwin" cpack_setting built PACKAGE_FILE_NAME

    # That one global symbol of Rust's does not clash with a neighbour's.
    local source=$root/cmake/tests/neighbour ours=built/c-tests/liblcis_test_build_static.a
    local link=(clang --target=arm64-apple-macos12 -B"$APPLE_TOOLS" -I"$root/include" "$source/main.c")
    "$foreign_bin/rustc" --edition 2024 --target aarch64-apple-darwin --crate-type staticlib -o theirs.a \
        "$source/neighbour.rs"
    "${link[@]}" $ours theirs.a
    "${link[@]}" theirs.a $ours
}

cpack_setting() { sed -n "s/^set(CPACK_$2 \"\(.*\)\")/\1/p" "$1/CPackConfig.cmake"; }

configure_library() { cmake -S "$root" -B configured -DBUILD_TESTING=OFF -DLCIS_BUILD_EXAMPLES=OFF "$@"; }

# native_target HOST VARIABLE=VALUE...: prints the target that is chosen where CMake has set these.
native_target() {
    # shellcheck disable=SC2016 # The variable is CMake's.
    printf 'cmake_minimum_required(VERSION 3.20)\ninclude("%s")\nmessage(${lcis_targets})\n' \
        "$root/cmake/RustTarget.cmake" >native.cmake
    local settings=("LCIS_RUSTC=$mock_rustc" "${@:2}")
    MOCK_HOST=$1 cmake "${settings[@]/#/-D}" -P native.cmake 2>&1
}

# Linking for MSVC takes Microsoft's libraries, so this reads the rules that CMake writes.
check_windows_rules() {
    requires clang llvm-rc
    need_ninja || skip ninja
    need_foreign_rust
    local msvc=x86_64-pc-windows-msvc
    configure_library -G Ninja "${foreign_options[@]}" -DLCIS_RUST_TARGET=$msvc -DCMAKE_SYSTEM_NAME=Windows \
        -DCMAKE_C_COMPILER=clang -DCMAKE_C_COMPILER_TARGET=$msvc -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY
    ninja -C configured -t commands >rules
    grep -e '/implib:lcis\.lib' rules
    grep -e ' qc lcis_static\.lib' rules
    grep 'Libs.private:.* ntdll\.lib' configured/lcis.pc
    if grep defaultlib configured/lcis.pc; then return 1; fi

    expect $msvc native_target $msvc WIN32=1 CMAKE_C_COMPILER_ARCHITECTURE_ID=x64
    expect i686-pc-windows-msvc native_target $msvc WIN32=1 CMAKE_C_COMPILER_ARCHITECTURE_ID=X86
    expect aarch64-pc-windows-msvc native_target $msvc WIN32=1 CMAKE_C_COMPILER_ARCHITECTURE_ID=ARM64
    expect x86_64-pc-windows-gnu native_target $msvc WIN32=1 MINGW=1
    expect $msvc native_target x86_64-pc-windows-gnu WIN32=1
}

check_package_labels() {
    local entry
    for entry in armhf=armv7-unknown-linux-gnueabihf armel=armv5te-unknown-linux-gnueabi i386=i686-unknown-linux-gnu \
        amd64=x86_64-unknown-linux-gnu arm64=aarch64-unknown-linux-gnu ppc64el=powerpc64le-unknown-linux-gnu \
        riscv64=riscv64gc-unknown-linux-gnu s390x=s390x-unknown-linux-gnu; do
        configure_library -DLCIS_RUSTC="$mock_rustc" -DLCIS_RUST_TARGET="${entry#*=}"
        expect "${entry%=*}" cpack_setting configured DEBIAN_PACKAGE_ARCHITECTURE
        expect "TGZ;DEB" cpack_setting configured GENERATOR
    done
    # No package is better than one with the wrong label.
    configure_library -DLCIS_RUSTC="$mock_rustc" -DLCIS_RUST_TARGET=aarch64_be-unknown-linux-gnu
    expect TGZ cpack_setting configured GENERATOR
}
