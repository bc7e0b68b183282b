cmake_minimum_required(VERSION 3.20...3.31)
# No VERSION here: in a parent that has none, it would become the parent's.
project(lcis LANGUAGES C)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" lcis_top_level)
option(LCIS_INSTALL "Install liblcis" ${lcis_top_level})

include(cmake/Cargo.cmake)
include(cmake/RustTarget.cmake)
include(cmake/StandardLibrary.cmake)
include(cmake/Seal.cmake)
include(cmake/Libraries.cmake)

lcis_add_libraries(lcis "")
set_target_properties(lcis PROPERTIES VERSION ${lcis_version} SOVERSION ${lcis_major_version})
# With MSVC, and with a clang that builds for it, lcis.lib is the DLL's import library.
if(NOT "${CMAKE_IMPORT_LIBRARY_SUFFIX}" STREQUAL "${CMAKE_STATIC_LIBRARY_SUFFIX}")
  set_target_properties(lcis_static PROPERTIES OUTPUT_NAME lcis)
endif()
add_library(lcis::lcis ALIAS lcis)
add_library(lcis::lcis_static ALIAS lcis_static)

if(LCIS_INSTALL)
  include(cmake/Install.cmake)
  if(lcis_top_level)
    include(cmake/Packages.cmake)
  endif()
endif()

if(lcis_top_level)
  include(cmake/Development.cmake)
endif()
