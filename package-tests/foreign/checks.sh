# shellcheck shell=bash
# Platforms for which CI has no Rust. These only configure, with a mock of rustc, and read the rules that CMake writes.
# Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(musl_rules windows_rules macos_rules package_labels)

mock_rustc=$root/package-tests/foreign/rustc

configure_with_mock() {
    cmake -S "$root" -B configured -DLCIS_RUSTC="$mock_rustc" -DBUILD_TESTING=OFF -DLCIS_BUILD_EXAMPLES=OFF "$@"
}

# configure_for SYSTEM CLANG_TARGET CMAKE_OPTION...: clang can compile for any system, but not link without its files.
configure_for() {
    requires clang
    need_ninja || skip ninja
    configure_with_mock -G Ninja -DCMAKE_SYSTEM_NAME="$1" -DCMAKE_C_COMPILER=clang -DCMAKE_C_COMPILER_TARGET="$2" \
        -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY "${@:3}"
    ninja -C configured -t commands >rules
}

cpack_setting() { sed -n "s/^set(CPACK_$1 \"\(.*\)\")/\1/p" configured/CPackConfig.cmake; }

check_musl_rules() {
    MOCK_LIBRARIES="-lunwind -lc" configure_with_mock -DLCIS_RUST_TARGET=x86_64-unknown-linux-musl
    expect "Libs.private: -lc" grep Libs.private configured/lcis.pc
    if grep -r --include='*.txt' --include='*.ninja' --include='*.cmake' -e -lunwind configured; then return 1; fi
    # A .deb would ask for glibc.
    expect TGZ cpack_setting GENERATOR
}

# native_target HOST VARIABLE=VALUE...: prints the target that is chosen where CMake has set these.
native_target() {
    # shellcheck disable=SC2016 # The variable is CMake's.
    printf 'cmake_minimum_required(VERSION 3.20)\ninclude("%s")\nmessage(${lcis_targets})\n' \
        "$root/cmake/RustTarget.cmake" >native.cmake
    local settings=("LCIS_RUSTC=$mock_rustc" "${@:2}")
    MOCK_HOST=$1 cmake "${settings[@]/#/-D}" -P native.cmake 2>&1
}

check_windows_rules() {
    requires llvm-rc
    MOCK_LIBRARIES="kernel32.lib ntdll.lib /defaultlib:msvcrt" \
        configure_for Windows x86_64-pc-windows-msvc -DLCIS_RUST_TARGET=x86_64-pc-windows-msvc
    grep -e '/implib:lcis\.lib' rules
    grep -e ' qc lcis_static\.lib' rules
    if grep defaultlib configured/lcis.pc; then return 1; fi

    local msvc=x86_64-pc-windows-msvc
    expect $msvc native_target $msvc WIN32=1 CMAKE_C_COMPILER_ARCHITECTURE_ID=x64
    expect i686-pc-windows-msvc native_target $msvc WIN32=1 CMAKE_C_COMPILER_ARCHITECTURE_ID=X86
    expect aarch64-pc-windows-msvc native_target $msvc WIN32=1 CMAKE_C_COMPILER_ARCHITECTURE_ID=ARM64
    expect x86_64-pc-windows-gnu native_target $msvc WIN32=1 MINGW=1
    expect $msvc native_target x86_64-pc-windows-gnu WIN32=1
}

check_macos_rules() {
    export MOCK_HOST=aarch64-apple-darwin MOCK_LIBRARIES="-lSystem -lc -lm"
    local settings=(-DCMAKE_OSX_SYSROOT="$PWD" -DLCIS_LIPO=lipo -DCMAKE_INSTALL_NAME_TOOL=install_name_tool)
    configure_for Darwin x86_64-apple-darwin "${settings[@]}" -DCMAKE_OSX_ARCHITECTURES=x86_64 \
        -DCMAKE_OSX_DEPLOYMENT_TARGET=12.0
    grep -e 'OLDEST_MACOS=12\.0.* --target x86_64-apple-darwin' rules
    if grep -E 'aarch64-apple-darwin/|lipo' rules; then return 1; fi

    configure_for Darwin x86_64-apple-darwin -DCMAKE_OSX_ARCHITECTURES="arm64;x86_64"
    grep -e '-arch arm64 .*/aarch64-apple-darwin/release/liblcis\.a' rules
    grep -e '-arch x86_64 .*/x86_64-apple-darwin/release/liblcis\.a' rules
    grep -e 'lipo -create .*/aarch64-apple-darwin/lcis\.o .*/x86_64-apple-darwin/lcis\.o' rules
    expect "liblcis-$(version)-universal-apple-darwin" cpack_setting PACKAGE_FILE_NAME
}

check_package_labels() {
    local entry
    for entry in armhf=armv7-unknown-linux-gnueabihf armel=armv5te-unknown-linux-gnueabi i386=i686-unknown-linux-gnu \
        amd64=x86_64-unknown-linux-gnu arm64=aarch64-unknown-linux-gnu ppc64el=powerpc64le-unknown-linux-gnu \
        riscv64=riscv64gc-unknown-linux-gnu s390x=s390x-unknown-linux-gnu; do
        configure_with_mock -DLCIS_RUST_TARGET="${entry#*=}"
        expect "${entry%=*}" cpack_setting DEBIAN_PACKAGE_ARCHITECTURE
        expect "TGZ;DEB" cpack_setting GENERATOR
    done
    # No package is better than one with the wrong label.
    configure_with_mock -DLCIS_RUST_TARGET=aarch64_be-unknown-linux-gnu
    expect TGZ cpack_setting GENERATOR
}
