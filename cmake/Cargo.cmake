# Finds cargo and rustc, and defines lcis_cargo_build.

set(lcis_manifest "${PROJECT_SOURCE_DIR}/Cargo.toml")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${lcis_manifest}")

function(lcis_read_manifest key variable)
  file(STRINGS "${lcis_manifest}" line REGEX "^${key} = \"" LIMIT_COUNT 1)
  string(REGEX REPLACE "^[^\"]*\"([^\"]*)\".*" "\\1" value "${line}")
  set(${variable} "${value}" PARENT_SCOPE)
endfunction()

lcis_read_manifest(name lcis_package)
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

# Sets `variable` to a command that runs cargo for `target`, with the arguments that follow, in the environment that
# RunCargo.cmake describes.
function(lcis_cargo_command variable target)
  set(c_compiler "")
  if(target STREQUAL lcis_host AND NOT CMAKE_CROSSCOMPILING AND NOT CMAKE_C_COMPILER_ARG1)
    set(c_compiler "${CMAKE_C_COMPILER}")
  endif()
  set(${variable}
      "${CMAKE_COMMAND}" "-DCARGO=${LCIS_CARGO}" "-DRUSTC=${LCIS_RUSTC}" "-DHOST=${lcis_host}"
      "-DHOST_C_COMPILER=${c_compiler}" "-DSYSROOT=${lcis_sysroot}" "-DOLDEST_MACOS=${CMAKE_OSX_DEPLOYMENT_TARGET}"
      -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/RunCargo.cmake"
      -- ${ARGN} --release --target ${target} --config "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/profile.toml"
      PARENT_SCOPE)
endfunction()

# Sets `variable` to every file whose change calls for cargo. Each build looks for files that came or went.
# Running cargo at every build would be simpler, but `sudo make install` would then need root to have Rust.
function(lcis_find_rust_sources variable)
  string(REGEX REPLACE "([][*?])" "[\\1]" root "${PROJECT_SOURCE_DIR}")
  file(GLOB_RECURSE modules CONFIGURE_DEPENDS "${root}/src/*.rs" "${root}/core/src/*.rs")
  file(GLOB settings CONFIGURE_DEPENDS "${root}/Cargo.*" "${root}/*.rs" "${root}/core/Cargo.toml" "${root}/core/*.rs")
  set(${variable} ${modules} ${settings} "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/RunCargo.cmake"
                  "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/profile.toml" PARENT_SCOPE)
endfunction()

# Adds the rule that builds the C ABI as a static library for `target`, and sets `variable` to that file. The build is
# always optimised: nobody debugs this library from C, and an unoptimised one is dozens of times slower.
function(lcis_cargo_build name features target variable)
  set(folder "${PROJECT_BINARY_DIR}/cargo/${name}")
  if(target MATCHES "-msvc$")
    set(archive "${folder}/${target}/release/lcis.lib")
  else()
    set(archive "${folder}/${target}/release/liblcis.a")
  endif()
  # With the package named, cargo neither fetches nor builds what only the workspace's other members need.
  lcis_cargo_command(cargo ${target} rustc --package ${lcis_package} --lib --locked --crate-type staticlib
                     "--features=${features}" --target-dir "${folder}")
  lcis_find_rust_sources(sources)
  add_custom_command(
    OUTPUT "${archive}"
    COMMAND ${cargo}
    # Cargo leaves the archive alone if a file that changed is not part of it.
    COMMAND "${CMAKE_COMMAND}" -E touch_nocreate "${archive}"
    DEPENDS ${sources}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Building ${name} for ${target} with cargo"
    VERBATIM)
  set(${variable} "${archive}" PARENT_SCOPE)
endfunction()
