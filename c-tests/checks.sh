# shellcheck shell=bash
# The C tests against builds of the library that are watched as they run. Run by scripts/test.sh.
# shellcheck disable=SC2154 # scripts/checks.sh sets the variables.

slow_checks+=(coverage races)

# link_c_test NAME LINKER_ARGUMENT...: builds c-tests/NAME.c as ./NAME.
link_c_test() {
    local from=$root/c-tests
    cc -O3 -I"$root/include" -I"$from/support" -o "$1" "$from/$1.c" \
        "$from"/support/{assertions,check,families,known,posix,table}.c "${@:2}" -Wl,--gc-sections -pthread -ldl -lm
}

# release_cargo COMMAND FOLDER ARGUMENT...: runs cargo with the release profile, but without the wait for LTO.
release_cargo() {
    cargo "$1" --locked --manifest-path "$root/Cargo.toml" --release --config 'profile.release.lto="off"' \
        --target "$(rustc --print host-tuple)" --target-dir "${@:2}"
}

# build_archive FOLDER [CARGO_OPTION...]: builds the C library as `$archive`.
build_archive() {
    archive=$1/$(rustc --print host-tuple)/release/liblcis.a
    release_cargo rustc "$@" --package lcis-capi --lib --crate-type staticlib
}

# llvm_tool NAME: prints the path of a tool from the same LLVM as rustc, whose formats change with each version.
llvm_tool() {
    local major
    major=$(rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
    command -v "$1-$major" || skip "$1-$major" >&2
}

# The programs `shipped`, `shipped_many` and `points` must reach every function of the methods, with the tuning and the
# arena that are shipped. Invariants and overflow are checked on the way.
check_coverage() {
    local cov profdata demangle program folder=$root/target/coverage
    cov=$(llvm_tool llvm-cov)
    profdata=$(llvm_tool llvm-profdata)
    demangle=$(llvm_tool llvm-cxxfilt)
    RUSTFLAGS="-Cinstrument-coverage -Csymbol-mangling-version=v0 -Cdebug-assertions" build_archive "$folder"
    for program in shipped shipped_many points; do link_c_test $program -Wl,-u,__llvm_profile_runtime "$archive"; done
    export LLVM_PROFILE_FILE=%p.profraw
    ./shipped 1000000
    ./shipped_many
    ./points
    "$profdata" merge --sparse ./*.profraw -o "$folder/shipped.profdata"
    "$cov" export --format=lcov --instr-profile "$folder/shipped.profdata" shipped --object shipped_many \
        --object points "$root"/core/src/{strategy,engine,bounds} | "$demangle" >"$folder/shipped.lcov"
    awk -f "$root/c-tests/coverage.awk" "$root/c-tests/unreached.txt" "$folder/shipped.lcov"
}

# ThreadSanitizer must see inside the standard library's locks, so that is built too, from Debian's source. Nightly Rust
# lends its run-time library. The unit tests share every step of short calls, and the C tests run long ones.
check_races() {
    needs_nightly
    need_debian_source
    requires ld.lld
    local folder=$root/target/races runtime program
    local standard_library=("-Zbuild-std=std,panic_unwind,test" -Zbuild-std-features=panic-unwind)
    runtime=$(rustc +nightly --print target-libdir)/librustc-nightly_rt.tsan.a
    runtime=-Wl,--whole-archive,$runtime,--no-whole-archive,-lm,-lc,-lgcc_s
    export RUSTC=$debian_rustc RUSTC_BOOTSTRAP=1 CARGO_PROFILE_RELEASE_OPT_LEVEL=1 TSAN_OPTIONS=halt_on_error=1
    export RUSTFLAGS="-Zsanitizer=thread -Zexternal-clangrt -Cdebuginfo=line-tables-only"
    # GNU ld refuses the run-time library after the C library, which is where rustc puts it.
    RUSTFLAGS+=" -Clink-arg=-fuse-ld=lld -Clink-arg=$runtime"
    release_cargo test "$folder" "${standard_library[@]}" --package lcis --lib -- tests::team tests::many
    build_archive "$folder" "${standard_library[@]}"
    for program in shipped shipped_many host; do link_c_test $program "$archive" "$runtime"; done
    ./shipped 6000
    ./shipped_many
    ./host
}
