# Works out which of Rust's targets suits the C compiler. It sets:
#
#   lcis_host      Rust's name for this machine.
#   lcis_targets   The targets to build for. Only a universal library for macOS has more than one.
#   lcis_target    The first of them.

set(LCIS_RUST_TARGET "" CACHE STRING "Rust's name for the target, such as aarch64-unknown-linux-gnu, if not the host")

execute_process(COMMAND "${LCIS_RUSTC}" --print host-tuple WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                OUTPUT_VARIABLE lcis_host OUTPUT_STRIP_TRAILING_WHITESPACE)

# Sets `variable` to the target for which a C compiler that is not a cross-compiler builds. That is Rust's host, but for
# the likes of `gcc -m32`, `cmake -A ARM64`, and MinGW beside a Rust that was installed for MSVC.
function(lcis_native_target variable)
  string(REGEX MATCH "^[^-]+" processor "${lcis_host}")
  string(REGEX MATCH "-.*" system "${lcis_host}")
  if(WIN32 AND CMAKE_C_COMPILER_ARCHITECTURE_ID STREQUAL "ARM64")
    set(processor aarch64)
  elseif(WIN32 AND CMAKE_C_COMPILER_ARCHITECTURE_ID STREQUAL "x64")
    set(processor x86_64)
  elseif(WIN32 AND CMAKE_C_COMPILER_ARCHITECTURE_ID STREQUAL "X86")
    set(processor i686)
  elseif(processor STREQUAL "x86_64" AND CMAKE_SIZEOF_VOID_P EQUAL 4)
    set(processor i686)
  endif()
  if(MINGW AND system STREQUAL "-pc-windows-msvc")
    set(system -pc-windows-gnu)
  elseif(WIN32 AND NOT MINGW)
    set(system -pc-windows-msvc)
  endif()
  set(${variable} "${processor}${system}" PARENT_SCOPE)
endfunction()

if(LCIS_RUST_TARGET)
  set(lcis_targets "${LCIS_RUST_TARGET}")
elseif(CMAKE_SYSTEM_NAME STREQUAL "Darwin" AND CMAKE_OSX_ARCHITECTURES)
  list(TRANSFORM CMAKE_OSX_ARCHITECTURES REPLACE "^arm64$" aarch64 OUTPUT_VARIABLE lcis_targets)
  list(TRANSFORM lcis_targets APPEND -apple-darwin)
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-build liblcis, name Rust's target, as in -DLCIS_RUST_TARGET=aarch64-unknown-linux-gnu.")
else()
  lcis_native_target(lcis_targets)
endif()
list(GET lcis_targets 0 lcis_target)
