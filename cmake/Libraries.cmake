# Turns cargo's archive into ordinary CMake libraries, which CMake then names, versions and installs as it would any C.

set(lcis_header "${PROJECT_SOURCE_DIR}/include/lcis.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${lcis_header}")
file(STRINGS "${lcis_header}" lcis_functions REGEX "^[a-z].*[ *]lcis_[a-z_]+\\(")
string(REGEX MATCHALL "lcis_[a-z_]+\\(" lcis_functions "${lcis_functions}")
list(TRANSFORM lcis_functions REPLACE "\\(" "")

# Adds the rule that makes one object of the archive, in which only lcis_* is global. Two Rust static libraries would
# otherwise clash on the standard library's symbols, such as rust_eh_personality.
function(lcis_seal archive object)
  if(APPLE)
    list(TRANSFORM lcis_functions PREPEND "-Wl,-u,_" OUTPUT_VARIABLE roots)
    set(commands COMMAND "${CMAKE_C_COMPILER}" -r -nostdlib ${roots} "-Wl,-exported_symbol,_lcis_*" "${archive}"
                         -o "${object}")
  else()
    # CMake may have chosen lld, whose older versions lack --force-group-allocation.
    execute_process(COMMAND "${CMAKE_C_COMPILER}" -print-prog-name=ld.bfd
                    OUTPUT_VARIABLE linker OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(NOT IS_ABSOLUTE "${linker}")
      set(linker "${CMAKE_LINKER}")
    endif()
    list(TRANSFORM lcis_functions PREPEND "--undefined=" OUTPUT_VARIABLE roots)
    # Section groups must be dissolved. The final link would otherwise keep the other library's group for the
    # personality routine in place of ours, and a caught panic would crash.
    set(commands
        COMMAND "${linker}" -r --force-group-allocation ${roots} "${archive}" -o "${object}.whole"
        COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=lcis_*" --strip-debug -R .llvmbc -R .llvmcmd
                "${object}.whole" "${object}")
  endif()
  add_custom_command(OUTPUT "${object}" ${commands} DEPENDS "${archive}" COMMENT "Hiding Rust's symbols" VERBATIM)
endfunction()

# Adds the shared library `name` and the static library `name`_static, built with these cargo features.
function(lcis_add_libraries name features)
  lcis_cargo_build(${name} "${features}" archive)
  set(stem "${PROJECT_BINARY_DIR}/cargo/${name}")
  if(WIN32)
    # There is no partial link here. The DLL exports what a .def file lists, and the static library is cargo's own.
    list(JOIN lcis_functions "\n" exports)
    file(CONFIGURE OUTPUT "${stem}.def" CONTENT "EXPORTS\n${exports}\n")
    file(CONFIGURE OUTPUT "${stem}.c" CONTENT "typedef int lcis_nothing;\n")
    set_source_files_properties("${stem}.c" PROPERTIES OBJECT_DEPENDS "${archive}")
    add_custom_target(${name}_rust DEPENDS "${archive}")
    add_library(${name} SHARED "${stem}.c" "${stem}.def")
    target_link_libraries(${name} PRIVATE "${archive}")
    add_library(${name}_static STATIC "${stem}.c")
    add_custom_command(TARGET ${name}_static POST_BUILD VERBATIM
                       COMMAND "${CMAKE_COMMAND}" -E copy "${archive}" "$<TARGET_FILE:${name}_static>")
  else()
    lcis_seal("${archive}" "${stem}.o")
    add_custom_target(${name}_rust DEPENDS "${stem}.o")
    add_library(${name} SHARED "${stem}.o")
    add_library(${name}_static STATIC "${stem}.o")
    target_link_options(${name} PRIVATE "$<IF:$<BOOL:${APPLE}>,LINKER:-dead_strip,LINKER:--gc-sections>")
  endif()

  target_link_libraries(${name} PRIVATE ${lcis_system_libraries})
  target_link_libraries(${name}_static INTERFACE ${lcis_system_libraries})
  foreach(library ${name} ${name}_static)
    # Both wait for one target, so that a parallel build runs cargo once.
    add_dependencies(${library} ${name}_rust)
    set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C)
    target_include_directories(${library} INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  endforeach()
endfunction()
