# A toolchain file: cross-builds for x86-64 Linux with musl, with Zig as the C compiler. An x86-64 machine that has
# musl's loader runs the tests itself.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER zig cc -target x86_64-linux-musl)
# Zig would first compile the whole C++ library, for one test.
set(CMAKE_CXX_COMPILER NOTFOUND)
# Unlike GCC, Zig links an unwinder only when asked.
set(CMAKE_C_STANDARD_LIBRARIES_INIT -lunwind)
# CMake sees lld behind Zig, and would pass an option that Zig refuses.
set(CMAKE_LINK_DEPENDS_USE_LINKER OFF)
set(LCIS_RUST_TARGET x86_64-unknown-linux-musl CACHE STRING "")
