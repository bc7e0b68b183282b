# A toolchain file: cross-builds for 32-bit x86 Linux with Debian's tools. An x86-64 machine runs the tests itself.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR i686)
set(CMAKE_C_COMPILER i686-linux-gnu-gcc)
find_program(CMAKE_CXX_COMPILER i686-linux-gnu-g++)
set(LCIS_RUST_TARGET i686-unknown-linux-gnu CACHE STRING "")
