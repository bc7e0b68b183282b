# Finds cargo, asks rustc what a static library needs, and defines lcis_cargo_build.

set(lcis_manifest "${PROJECT_SOURCE_DIR}/Cargo.toml")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${lcis_manifest}")

function(lcis_read_manifest key variable)
  file(STRINGS "${lcis_manifest}" line REGEX "^${key} = \"" LIMIT_COUNT 1)
  string(REGEX REPLACE "^[^\"]*\"([^\"]*)\".*" "\\1" value "${line}")
  set(${variable} "${value}" PARENT_SCOPE)
endfunction()

lcis_read_manifest(version lcis_version)
lcis_read_manifest(description lcis_description)
lcis_read_manifest(rust-version lcis_least_rust)
string(REGEX MATCH "^[0-9]+" lcis_major_version "${lcis_version}")

# Sets LCIS_CARGO or LCIS_RUSTC to a program that is new enough.
function(lcis_find_rust_tool name variable)
  find_program(${variable} ${name} HINTS ${ARGN} PATHS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin"
               NO_CMAKE_FIND_ROOT_PATH DOC "The ${name} that builds liblcis")
  set(output "")
  if(${variable})
    execute_process(COMMAND "${${variable}}" --version WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                    OUTPUT_VARIABLE output ERROR_QUIET)
  endif()
  if(NOT output MATCHES "^${name} ([0-9]+\\.[0-9]+)")
    set(fault "no working ${name} was found")
  elseif(CMAKE_MATCH_1 VERSION_LESS lcis_least_rust)
    set(fault "${${variable}} is version ${CMAKE_MATCH_1}")
  else()
    return()
  endif()
  # The next run looks again.
  unset(${variable} CACHE)
  message(FATAL_ERROR "Building liblcis needs Rust ${lcis_least_rust} or later, but ${fault}.\n"
                      "Install Rust from https://rustup.rs, or run `rustup update stable`, or pass "
                      "-D${variable}=/path/to/${name}. A prebuilt liblcis package needs no Rust.")
endfunction()

lcis_find_rust_tool(cargo LCIS_CARGO)
get_filename_component(lcis_cargo_folder "${LCIS_CARGO}" DIRECTORY)
lcis_find_rust_tool(rustc LCIS_RUSTC "${lcis_cargo_folder}")

set(LCIS_RUST_TARGET "" CACHE STRING "Rust's name for the target, such as aarch64-unknown-linux-gnu, if not the host")
set(lcis_target "${LCIS_RUST_TARGET}")
if(NOT lcis_target AND CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-build liblcis, name Rust's target, as in -DLCIS_RUST_TARGET=aarch64-unknown-linux-gnu.")
elseif(NOT lcis_target)
  execute_process(COMMAND "${LCIS_RUSTC}" --print host-tuple WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                  OUTPUT_VARIABLE lcis_target OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()

# The system libraries are those of Rust's standard library, so an empty crate shows them.
function(lcis_find_system_libraries)
  set(probe "${PROJECT_BINARY_DIR}/cargo/empty")
  file(WRITE "${probe}.rs" "")
  execute_process(COMMAND "${LCIS_RUSTC}" --target ${lcis_target} --crate-type staticlib --color never
                          --print native-static-libs -o "${probe}.a" "${probe}.rs"
                  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" ERROR_VARIABLE report)
  file(REMOVE "${probe}.a")
  if(NOT report MATCHES "native-static-libs: ([^\r\n]*)")
    message(FATAL_ERROR "rustc cannot build for ${lcis_target}. Try `rustup target add ${lcis_target}`.\n${report}")
  endif()
  string(REPLACE " " ";" libraries "${CMAKE_MATCH_1}")
  # The C compiler picks its own unwinder and run-time library, and `-lgcc_s` would break `-static`.
  list(FILTER libraries EXCLUDE REGEX "^(-lgcc_s$|/defaultlib:)")
  set(lcis_system_libraries "${libraries}" PARENT_SCOPE)
endfunction()
lcis_find_system_libraries()

# Adds the rule that builds the crate as a static library, and sets `variable` to that file. The build is always
# optimised: nobody debugs this library from C, and an unoptimised one is dozens of times slower.
function(lcis_cargo_build name features variable)
  set(folder "${PROJECT_BINARY_DIR}/cargo/${name}")
  if(lcis_target MATCHES "-msvc$")
    set(archive "${folder}/${lcis_target}/release/lcis.lib")
  else()
    set(archive "${folder}/${lcis_target}/release/liblcis.a")
  endif()
  file(GLOB_RECURSE sources "${PROJECT_SOURCE_DIR}/src/*.rs" "${PROJECT_SOURCE_DIR}/core/src/*.rs")
  add_custom_command(
    OUTPUT "${archive}"
    COMMAND "${CMAKE_COMMAND}" -E env "RUSTC=${LCIS_RUSTC}" --unset=MAKEFLAGS
            "${LCIS_CARGO}" rustc --lib --release --locked --crate-type staticlib "--features=${features}"
            --target ${lcis_target} --target-dir "${folder}"
    # Cargo leaves the archive alone if a file that changed is not part of it.
    COMMAND "${CMAKE_COMMAND}" -E touch_nocreate "${archive}"
    DEPENDS ${sources} "${lcis_manifest}" "${PROJECT_SOURCE_DIR}/Cargo.lock" "${PROJECT_SOURCE_DIR}/build.rs"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Building ${name} with cargo"
    VERBATIM)
  set(${variable} "${archive}" PARENT_SCOPE)
endfunction()
