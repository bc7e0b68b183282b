# shellcheck shell=bash
# The other platforms: each is built with its toolchain file, and its tests are run. Run by scripts/test.sh.
# .ci/run lists the Debian packages that they need.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(aarch64 i686 musl windows)

# cross_build FOLDER TOOLCHAIN [CMAKE_OPTION...]: builds the library and the C tests in target/FOLDER.
cross_build() {
    build "$1" -DCMAKE_TOOLCHAIN_FILE="$root/cmake/$2.cmake" -DLCIS_RUSTC="$debian_rustc" \
        -DLCIS_WARNINGS_AS_ERRORS=ON "${@:3}"
}

# cross_clippy TARGET: lints the code that only this target compiles, with the clippy that goes with Debian's Rust.
cross_clippy() {
    [[ -x ${debian_rustc%/*}/cargo-clippy ]] || skip "Debian's rust-web-clippy"
    RUSTC=$debian_rustc "${debian_rustc%/*}/cargo-clippy" clippy --locked --manifest-path "$root/Cargo.toml" \
        "${library_packages[@]}" --target "$1" --target-dir "$root/target/cross-rust" -- -D warnings
}

# cross_cargo_test TARGET LINKER ARGUMENT...: runs the core's unit tests, with debug assertions and overflow checks.
cross_cargo_test() {
    RUSTC=$debian_rustc cargo test --locked --manifest-path "$root/Cargo.toml" --package lcis --lib --target "$1" \
        --target-dir "$root/target/cross-rust" --config "target.$1.linker='$2'" "${@:3}"
}

# Runs the NEON kernels under qemu.
check_aarch64() {
    local target=aarch64-unknown-linux-gnu
    requires aarch64-linux-gnu-gcc qemu-aarch64
    need_debian_rust $target
    cross_clippy $target
    cross_build aarch64 aarch64-linux-gnu
    expect neon qemu-aarch64 "$root/target/aarch64/c-tests/simd.lcis"
    run_ctest "$root/target/aarch64" quick
    # These take minutes under qemu. The counts of work hardly depend on the CPU, and other tests use the wide lanes.
    cross_cargo_test $target aarch64-linux-gnu-gcc --config "target.$target.runner='qemu-aarch64'" \
        -- --skip tests::work --skip 65535
}

check_i686() {
    local target=i686-unknown-linux-gnu
    requires i686-linux-gnu-gcc i686-linux-gnu-g++ dpkg-deb
    need_debian_rust $target
    cross_clippy $target
    # A product that overflows a 32-bit usize then fails the call, at the sizes of the C tests too.
    RUSTFLAGS=-Coverflow-checks cross_build i686 i686-linux-gnu
    run_ctest "$root/target/i686" quick

    cpack --config "$root/target/i686/CPackConfig.cmake" -G DEB -B packages
    expect i386 dpkg-deb --field packages/*.deb Architecture
    dpkg-deb --extract packages/*.deb deb
    consume from-deb -DCMAKE_TOOLCHAIN_FILE="$root/cmake/i686-linux-gnu.cmake" -DCMAKE_PREFIX_PATH="$PWD/deb/usr"
}

# The programs that use the static library are wholly static. The others run on Debian's musl.
check_musl() {
    [[ -e /lib/ld-musl-x86_64.so.1 ]] || skip "Debian's musl"
    need_debian_source
    need_zig || skip zig
    local toolchain=-DCMAKE_TOOLCHAIN_FILE=$root/cmake/x86_64-linux-musl.cmake
    # This setting of cargo's moves the standard library's files as they are built.
    CARGO_BUILD_BUILD_DIR=$PWD/elsewhere cmake -S "$root" -B built "$toolchain" -DLCIS_RUSTC="$debian_rustc" \
        -DLCIS_BUILD_STD=ON -DLCIS_WARNINGS_AS_ERRORS=ON -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_LIBDIR=lib
    cmake --build built --parallel 2
    run_ctest built quick

    cpack --config built/CPackConfig.cmake -B packages
    # A .deb would ask for glibc.
    expect "" find packages -name '*.deb'
    mkdir tar
    tar -C tar --strip-components=1 -xf packages/*-linux-musl.tar.gz
    expect "Libs.private: -lc" grep Libs.private tar/lib/pkgconfig/lcis.pc
    expect "$(declared_functions)" defined --dynamic tar/lib/liblcis.so
    consume from-tar "$toolchain" -DCMAKE_PREFIX_PATH="$PWD/tar"
}

# Gives Wine a new folder, and stops its server when the check ends.
start_wine() {
    # Without the overrides, Wine offers to download .NET and a browser, and adds to the desktop's menus.
    export WINEPREFIX=$PWD/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
    unset DISPLAY WAYLAND_DISPLAY
    mkdir "$WINEPREFIX"
    trap 'wineserver --kill && wineserver --wait' EXIT
    # If the first test started the server, CTest would wait for the server to close that test's output.
    wineserver --persistent
    wineboot --init
}

imported_dlls() { x86_64-w64-mingw32-objdump -p "$1" | sed -n 's/^\tDLL Name: //p'; }

exported_names() {
    x86_64-w64-mingw32-objdump -p "$1" | sed -n '/Name Pointer\] Table/,/^$/s/^\t\[ *[0-9]*\] //p' | sort
}

check_windows() {
    local target=x86_64-pc-windows-gnu folder=$root/target/windows program
    requires x86_64-w64-mingw32-gcc x86_64-w64-mingw32-g++ wine wineserver
    need_debian_source
    cross_build windows x86_64-w64-mingw32 -DLCIS_BUILD_STD=ON
    CARGO_ENCODED_RUSTFLAGS=--sysroot=$folder/cargo/sysroot cross_clippy $target
    start_wine
    run_ctest "$folder" quick

    cmake --install "$folder" --prefix "$PWD/installed"
    expect "$(declared_functions)" exported_names installed/bin/liblcis.dll
    # The compiler's own DLLs, such as libgcc_s_seh-1.dll, are not on a user's machine.
    if imported_dlls installed/bin/liblcis.dll | grep '^lib'; then return 1; fi

    cmake -S "$root/cmake/tests/consumer" -B consumer -DCMAKE_TOOLCHAIN_FILE="$root/cmake/x86_64-w64-mingw32.cmake" \
        -DCMAKE_PREFIX_PATH="$PWD/installed"
    cmake --build consumer
    [[ $(imported_dlls consumer/shared.exe) == *liblcis.dll* && $(imported_dlls consumer/static.exe) != *lib* ]]
    for program in shared static; do WINEPATH=$PWD/installed/bin expect $'4\r' wine consumer/$program.exe; done
}
