# shellcheck shell=bash
# Each way to get and link the library, tried by a real consumer outside the checkout. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(headers exports find_package old_cmake pkg_config subdirectory fetch_content
    no_cargo neighbour cpack crate)

# An unoptimised library has well over 3 MB of code.
is_optimised() { strip -o stripped "$1" && (($(wc -c <stripped) < 2000000)); }

check_headers() {
    requires gcc g++ clang clang++
    local compiler flags=("${strict[@]}" -Wconversion -Wshadow -fsyntax-only -I"$root/include")
    for compiler in gcc clang; do
        $compiler "${flags[@]}" -std=c99 "$root/cmake/tests/consumer/main.c"
        $compiler "${flags[@]}" -std=c++11 -x c++ "$root/cmake/tests/consumer/main.c"
        $compiler "${flags[@]}" -std=c++17 -I"$root/c-tests/support" "$root"/c-tests/{wrapper,ranges}.cpp
    done
}

check_exports() {
    requires readelf nm strip
    need_install
    local library declared
    library=$prefix/lib/liblcis.so.$(version)
    expect liblcis.so.1 readlink "$prefix/lib/liblcis.so"
    expect "${library##*/}" readlink "$prefix/lib/liblcis.so.1"
    [[ $(readelf -d "$library") == *"soname: [liblcis.so.1]"* ]]
    # The header, both libraries and the ABI's baseline name the same functions.
    declared=$(declared_functions)
    expect "$declared" defined --dynamic "$library"
    expect "$declared" defined "$prefix/lib/liblcis.a"
    expect "$declared" sort <(sed -n 's/^FUNCTION([^,]*, \([a-z0-9_]*\),.*/\1/p' "$root/c-tests/abi.c")
    # An intrinsic left out of line is a call in an inner loop.
    if nm --demangle "$library" | grep '::_mm'; then return 1; fi
    is_optimised "$library"
}

check_find_package() {
    need_install
    consume plain -DCMAKE_PREFIX_PATH="$prefix"
    refuses 'compatible with requested version' cmake -S consumer -B newer -DCMAKE_PREFIX_PATH="$prefix" -DWANTED=2.0
    DESTDIR=$PWD/staged cmake --install "$built" --prefix /opt/lcis
    mv staged/opt/lcis "moved prefix"
    consume moved -DCMAKE_PREFIX_PATH="$PWD/moved prefix"
}

# The oldest CMake, a read-only source tree whose path has a space, a nested libdir, and a rebuild.
check_old_cmake() {
    requires make pkg-config
    fetch old-cmake cmake==3.20.5 || skip "CMake 3.20"
    need_install
    PATH=$tools/old-cmake/cmake/data/bin:$PATH
    local libdir before
    libdir=lib/$(cc -print-multiarch)
    copy_source "the source"
    chmod -R a-w "the source"
    before=$(ls -lR --full-time "the source")
    cmake -S "the source" -B "the build" -G "Unix Makefiles" -DBUILD_TESTING=OFF -DCMAKE_INSTALL_LIBDIR="$libdir" \
        -DCMAKE_INSTALL_PREFIX="$PWD/first"
    reuse_cargo_build "$built" "the build"
    cmake --build "the build" --parallel 2
    # Root can write to anything, so the tree is also compared.
    expect "$before" ls -lR --full-time "the source"
    if cmake --build "the build" | grep -E 'cargo|Linking'; then return 1; fi
    cmake --install "the build"
    mv first second
    consume nested -DCMAKE_PREFIX_PATH="$PWD/second"
    consume_with_pkg_config "$PWD/second/$libdir"
}

consume_with_pkg_config() {
    local flags main=$root/cmake/tests/consumer/main.c
    export PKG_CONFIG_PATH=$1/pkgconfig
    expect "$(version)" pkg-config --modversion lcis
    read -ra flags < <(pkg-config --cflags --libs lcis)
    cc "$main" "${flags[@]}" -o dynamic
    expect 4 env LD_LIBRARY_PATH="$1" ./dynamic
    read -ra flags < <(pkg-config --static --cflags --libs lcis)
    cc -static "$main" "${flags[@]}" -o static
    expect 4 ./static
}

check_pkg_config() {
    requires pkg-config
    need_install
    cmake --install "$built" --prefix first
    mv first second
    grep -q '^Libs.private: .*-l' second/lib/pkgconfig/lcis.pc
    consume_with_pkg_config "$PWD/second/lib"
}

check_subdirectory() {
    need_ninja || skip ninja
    need_install
    reuse_cargo_build "$built" parent/lcis
    consume parent -G "Ninja Multi-Config" -DFROM=subdirectory -DSOURCE="$root"
    is_optimised parent/lcis/Debug/liblcis.so
    cmake --build parent --config Debug | grep 'no work to do'
    cmake --build parent --config Release
    expect 4 parent/Release/static
    cmake --install parent --prefix installed
    [[ ! -e installed ]]
}

# A build from nothing, in a project that has a Cargo workspace and a configuration of its own.
check_fetch_content() {
    requires git qemu-x86_64
    need_ninja || skip ninja
    make_repository origin
    printf '[workspace]\nresolver = "3"\n' >Cargo.toml
    mkdir .cargo
    cp "$root/cmake/tests/stand-in/hostile.toml" .cargo/config.toml
    use_empty_cargo_home
    consume parent -G Ninja -DFROM=git -DSOURCE="file://$PWD/origin"
    if find cargo-home -name '*.crate' | grep -v '/libc-[0-9.]*crate$'; then return 1; fi
    is_optimised parent/_deps/lcis-build/liblcis.so
    # The oldest x86-64.
    [[ $(uname -m) != x86_64 ]] || expect 4 qemu-x86_64 -cpu Opteron_G1 parent/static
}

check_no_cargo() {
    refuses 'no working cargo.*rustup' cmake -S "$root" -B missing -DLCIS_CARGO="$PWD/nothing"
    printf '#!/bin/sh\necho "cargo 1.63.0"\n' >cargo
    chmod +x cargo
    refuses 'is version 1\.63.*rustup update' cmake -S "$root" -B old -DLCIS_CARGO="$PWD/cargo"
}

check_neighbour() {
    need_install
    local lto libraries ours=$built/c-tests/liblcis_test_build_static.a source=$root/cmake/tests/neighbour
    read -ra libraries < <(sed -n 's/^Libs.private://p' "$prefix/lib/pkgconfig/lcis.pc")
    for lto in fat off; do
        rustc --edition 2024 -D warnings -O -C lto=$lto --crate-type staticlib -o theirs.a "$source/neighbour.rs"
        cc "${strict[@]}" -I"$root/include" "$source/main.c" "$ours" theirs.a "${libraries[@]}" -o ours_first
        cc "${strict[@]}" -I"$root/include" "$source/main.c" theirs.a "$ours" "${libraries[@]}" -o theirs_first
        for program in ours_first theirs_first; do
            LCIS_FAULT=caller RUST_BACKTRACE=0 ./$program 2>said
            # Our silence does not spread to the neighbour.
            expect 2 grep -c panicked said
            expect 2 grep -c "neighbour's own" said
        done
    done
}

check_cpack() {
    requires dpkg-deb
    need_install
    cpack --config "$built/CPackConfig.cmake" -B packages
    mkdir tar
    tar -C tar --strip-components=1 -xf packages/*.tar.gz
    dpkg-deb --extract packages/*.deb deb
    only_tools cmake cc gcc as ld ar ranlib make ninja readelf sh cp uname
    consume from-tar -DCMAKE_PREFIX_PATH="$PWD/tar"
    consume from-deb -DCMAKE_PREFIX_PATH="$PWD/deb/usr"
}

check_crate() {
    cargo package --locked --allow-dirty --manifest-path "$root/Cargo.toml" --target-dir "$PWD" \
        "${library_packages[@]}"
    cmake -S "package/lcis-capi-$(version)" -B configured -DBUILD_TESTING=OFF -DLCIS_BUILD_EXAMPLES=OFF
}
