# shellcheck shell=bash
# The Conan recipe. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(conan conan_types)

# conan_create OPTION...: makes the package from a copy of the checkout, and runs its test package.
conan_create() { conan create source/cmake/conan --no-remote -c tools.cmake.cmake_layout:test_folder="$PWD/test" "$@"; }

# Prints the package's headers and libraries, given the JSON that conan_create wrote.
packaged_files() {
    local folder
    folder=$(python3 -c 'import json, sys; print(json.load(sys.stdin)["graph"]["nodes"]["1"]["package_folder"])' <"$1")
    (cd "$folder" && echo include/* lib/lib*)
}

check_conan() {
    requires readelf
    fetch conan conan==2.34.0 || skip conan
    need_install
    export PATH=$tools/conan/bin:$PATH PYTHONPATH=$tools/conan CONAN_HOME=$PWD/home
    export CFLAGS=${strict[*]}
    # Cargo finds the library compiled there already.
    reuse_cargo_build "$built" .
    export CARGO_BUILD_BUILD_DIR=$PWD/cargo/lcis
    copy_source source
    conan profile detect
    local headers="include/lcis.h include/lcis.hpp"

    conan_create --format json >static.json
    expect "$headers lib/liblcis.a" packaged_files static.json
    env test/*/app_static
    [[ $(readelf -d test/*/app) != *liblcis* ]]

    rm -r test
    conan_create --format json -o '&:shared=True' >shared.json
    expect "$headers lib/liblcis.so lib/liblcis.so.1 lib/liblcis.so.$(version)" packaged_files shared.json
    [[ $(readelf -d test/*/app) == *"[liblcis.so.1]"* ]]

    refuses 'rustc cannot build for no-such-target' conan_create -c user.lcis:rust_target=no-such-target
}

# Conan itself has no annotations.
check_conan_types() {
    need_python_tools
    python3 -m mypy --strict --ignore-missing-imports --allow-subclassing-any "$root/cmake/conan/conanfile.py"
}
