# Makes sure that Rust has a standard library for each target. It sets:
#
#   lcis_sysroot            The folder that holds it if it was built here, or else nothing.
#   lcis_system_libraries   What a program that links it must also link.

option(LCIS_BUILD_STD "Build Rust's standard library from source, for a target that is not installed" OFF)

set(lcis_empty_crate "${PROJECT_BINARY_DIR}/cargo/empty")
file(CONFIGURE OUTPUT "${lcis_empty_crate}/src/lib.rs" CONTENT "")
file(CONFIGURE OUTPUT "${lcis_empty_crate}/Cargo.toml"
     CONTENT "[package]\nname = \"empty\"\nedition = \"2024\"\n\n[workspace]\n")

# Sets `variable` to the files that cargo's JSON `messages` say it compiled for `target`. Only cargo knows where they
# are, since its setting build.build-dir moves them.
function(lcis_built_crates messages target variable)
  string(REGEX MATCHALL "\"[^\"]*\\.(rlib|rmeta)\"" quoted_paths "${messages}")
  set(crates "")
  foreach(quoted IN LISTS quoted_paths)
    string(JSON path GET "[${quoted}]" 0)
    # The others serve build scripts, on the host.
    if(path MATCHES "${target}[/\\]release[/\\]")
      list(APPEND crates "${path}")
    endif()
  endforeach()
  set(${variable} "${crates}" PARENT_SCOPE)
endfunction()

# Builds the standard library into `sysroot`, unless this rustc has already. Every later build then shares it, and needs
# no unstable feature of cargo's.
function(lcis_build_standard_library target sysroot)
  set(folder "${sysroot}/lib/rustlib/${target}")
  execute_process(COMMAND "${LCIS_RUSTC}" --version WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE version)
  string(SHA1 stamp "${LCIS_RUSTC} ${version}")
  if(EXISTS "${folder}/${stamp}")
    return()
  endif()
  message(STATUS "Building Rust's standard library for ${target}")
  set(scratch "${lcis_empty_crate}/target")
  file(REMOVE_RECURSE "${folder}" "${scratch}")
  set(lcis_sysroot "")
  lcis_cargo_command(cargo ${target} build -Zbuild-std=std,panic_unwind --manifest-path "${lcis_empty_crate}/Cargo.toml"
                     --target-dir "${scratch}" --message-format json-render-diagnostics)
  execute_process(COMMAND "${CMAKE_COMMAND}" -E env RUSTC_BOOTSTRAP=1 ${cargo} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                  RESULT_VARIABLE status OUTPUT_VARIABLE messages ERROR_VARIABLE report)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "Rust's standard library did not build. It needs its source: `rustup component add rust-src`, "
                        "or Debian's rust-web-src.\n${report}")
  endif()
  lcis_built_crates("${messages}" ${target} crates)
  file(COPY ${crates} DESTINATION "${folder}/lib")
  file(REMOVE_RECURSE "${scratch}")
  file(TOUCH "${folder}/${stamp}")
endfunction()

# Sets `variable` to the system libraries. They are those of the standard library, so an empty crate shows them.
function(lcis_find_system_libraries target variable)
  list(TRANSFORM lcis_sysroot PREPEND "--sysroot=" OUTPUT_VARIABLE sysroot)
  execute_process(COMMAND "${LCIS_RUSTC}" --target ${target} ${sysroot} --crate-type staticlib --color never
                          --print native-static-libs -o "${lcis_empty_crate}/empty.a" "${lcis_empty_crate}/src/lib.rs"
                  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" ERROR_VARIABLE report)
  file(REMOVE "${lcis_empty_crate}/empty.a")
  if(NOT report MATCHES "native-static-libs: ([^\r\n]*)")
    message(FATAL_ERROR "rustc cannot build for ${target}. Try `rustup target add ${target}`, or -DLCIS_BUILD_STD=ON.\n"
                        "${report}")
  endif()
  string(REPLACE " " ";" libraries "${CMAKE_MATCH_1}")
  # The C compiler picks its own unwinder and run-time library. `-lgcc_s` would break `-static`, and musl's `-lunwind`
  # names a library that only rustc can find.
  list(FILTER libraries EXCLUDE REGEX "^(-l(gcc_s|gcc_eh|unwind)$|/defaultlib:)")
  set(${variable} "${libraries}" PARENT_SCOPE)
endfunction()

set(lcis_sysroot "")
if(LCIS_BUILD_STD)
  set(lcis_sysroot "${PROJECT_BINARY_DIR}/cargo/sysroot")
endif()
foreach(target IN LISTS lcis_targets)
  if(LCIS_BUILD_STD)
    lcis_build_standard_library(${target} "${lcis_sysroot}")
  endif()
  # The targets of a universal library share one list.
  lcis_find_system_libraries(${target} lcis_system_libraries)
endforeach()
