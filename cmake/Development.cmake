# The demo, the tests and the benchmark. A parent project gets none of them.

option(BUILD_TESTING "Build the tests" ON)
option(LCIS_BUILD_EXAMPLES "Build the demo" ${UNIX})
option(LCIS_BUILD_BENCHMARK "Build the benchmark" OFF)
option(LCIS_WARNINGS_AS_ERRORS "Fail on any warning in C or C++" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
if(NOT MSVC)
  add_compile_options(-Wall -Wextra -pedantic -Wshadow $<$<BOOL:${LCIS_WARNINGS_AS_ERRORS}>:-Werror>)
endif()

add_library(lcis_numbers STATIC EXCLUDE_FROM_ALL examples/numbers/numbers.c)
target_include_directories(lcis_numbers PUBLIC examples/numbers include)
add_library(lcis_families STATIC EXCLUDE_FROM_ALL c-tests/support/families.c)
target_include_directories(lcis_families PUBLIC c-tests/support include)

if(LCIS_BUILD_EXAMPLES)
  add_executable(demo examples/demo/demo.c)
  target_link_libraries(demo PRIVATE lcis::lcis_static)
endif()

if(LCIS_BUILD_BENCHMARK)
  enable_language(CXX)
  add_executable(bench benches/bench.cpp)
  target_link_libraries(bench PRIVATE lcis_families lcis_numbers lcis::lcis)
endif()

if(BUILD_TESTING)
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
  endif()
  enable_testing()
  add_subdirectory(c-tests)
endif()
