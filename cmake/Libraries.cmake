# Turns cargo's archive into ordinary CMake libraries, which CMake then names, versions and installs as it would any C.

set(lcis_header "${PROJECT_SOURCE_DIR}/include/lcis.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${lcis_header}")
file(STRINGS "${lcis_header}" lcis_functions REGEX "^[a-z].*[ *]lcis_[a-z0-9_]+\\(")
string(REGEX MATCHALL "lcis_[a-z0-9_]+\\(" lcis_functions "${lcis_functions}")
list(TRANSFORM lcis_functions REPLACE "\\(" "")

# Adds the shared library `name` and the static library `name`_static, built with these cargo features.
function(lcis_add_libraries name features)
  if(WIN32)
    # There is no partial link here. The DLL exports what a .def file lists, and the static library is cargo's own.
    lcis_cargo_build(${name} "${features}" ${lcis_target} archive)
    set(stem "${PROJECT_BINARY_DIR}/cargo/${name}")
    list(JOIN lcis_functions "\n" exports)
    file(CONFIGURE OUTPUT "${stem}.def" CONTENT "EXPORTS\n${exports}\n")
    file(CONFIGURE OUTPUT "${stem}.c" CONTENT "typedef int lcis_nothing;\n")
    set_source_files_properties("${stem}.c" PROPERTIES OBJECT_DEPENDS "${archive}")
    add_custom_target(${name}_rust DEPENDS "${archive}")
    add_library(${name} SHARED "${stem}.c" "${stem}.def")
    target_link_libraries(${name} PRIVATE "${archive}")
    if(MINGW)
      # The DLL would otherwise load only where the compiler's own DLL is on the path.
      target_link_options(${name} PRIVATE -static-libgcc)
    endif()
    add_library(${name}_static STATIC "${stem}.c")
    add_custom_command(TARGET ${name}_static POST_BUILD VERBATIM
                       COMMAND "${CMAKE_COMMAND}" -E copy "${archive}" "$<TARGET_FILE:${name}_static>")
  else()
    lcis_sealed_object(${name} "${features}" object)
    add_custom_target(${name}_rust DEPENDS "${object}")
    add_library(${name} SHARED "${object}")
    add_library(${name}_static STATIC "${object}")
    if(APPLE)
      target_link_options(${name} PRIVATE LINKER:-dead_strip "LINKER:-exported_symbol,_lcis_*")
    else()
      target_link_options(${name} PRIVATE LINKER:--gc-sections)
    endif()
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
