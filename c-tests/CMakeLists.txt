# One program for each concern. Each runs against the shared and the static library, and some against the test build,
# in which small inputs reach every method, thread and allocation.

find_package(Threads REQUIRED)
if(WIN32 AND NOT CMAKE_RUNTIME_OUTPUT_DIRECTORY)
  # Windows looks for a DLL beside the program.
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endif()
lcis_add_libraries(lcis_test_build test-build)

add_library(lcis_check STATIC support/assertions.c support/check.c support/$<IF:$<BOOL:${WIN32}>,windows,posix>.c)
target_link_libraries(lcis_check PUBLIC lcis_families Threads::Threads ${CMAKE_DL_LIBS})
if(MINGW)
  # The compiler's own DLLs need not be on the path.
  target_link_options(lcis_check INTERFACE -static)
endif()

# Wine runs a program on the real CPU.
set(emulated FALSE)
if(CMAKE_CROSSCOMPILING_EMULATOR AND NOT WIN32)
  set(emulated TRUE)
endif()

# lcis_test(name [SOURCES ...] [LIBRARIES ...] [ARGUMENTS ...] [EACH_SIMD] [VALGRIND] [NATIVE] [SLOW])
# A NATIVE test is too long for an emulated CPU, or needs what one does not give.
# Each test has one of the labels `quick`, `slow` and `valgrind`. The default checks run the first kind.
function(lcis_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "EACH_SIMD;VALGRIND;NATIVE;SLOW" "" "SOURCES;LIBRARIES;ARGUMENTS")
  if(test_NATIVE AND emulated)
    return()
  endif()
  set(label quick)
  if(test_SLOW)
    set(label slow)
  endif()
  foreach(library IN LISTS test_LIBRARIES)
    set(program ${name}.${library})
    add_executable(${program} ${test_SOURCES})
    target_link_libraries(${program} PRIVATE lcis_check ${library})
    add_test(NAME ${program} COMMAND ${program} ${test_ARGUMENTS})
    set_tests_properties(${program} PROPERTIES LABELS ${label})
    if(test_EACH_SIMD AND NOT library STREQUAL "lcis_static")
      foreach(cap IN LISTS caps)
        add_test(NAME ${program}.${cap} COMMAND ${program} ${test_ARGUMENTS})
        set_tests_properties(${program}.${cap} PROPERTIES ENVIRONMENT LCIS_SIMD=${cap} LABELS ${label})
      endforeach()
    endif()
    if(test_VALGRIND AND LCIS_VALGRIND AND NOT CMAKE_CROSSCOMPILING)
      add_test(NAME ${program}.valgrind
               COMMAND "${LCIS_VALGRIND}" --quiet --error-exitcode=9 --leak-check=full --fair-sched=yes
                       --errors-for-leak-kinds=all $<TARGET_FILE:${program}> ${test_ARGUMENTS})
      set_tests_properties(${program}.valgrind PROPERTIES LABELS valgrind)
    endif()
  endforeach()
endfunction()

find_program(LCIS_VALGRIND valgrind)
set(both lcis lcis_static)
set(all ${both} lcis_test_build)
set(caps scalar)
if(lcis_target MATCHES "^x86_64")
  list(APPEND caps avx2)
endif()
# The dynamic program, against which `large` checks, needs real vector instructions for long inputs.
set(large_size 70000)
if(emulated OR CMAKE_SIZEOF_VOID_P EQUAL 4)
  set(large_size 6000)
endif()

lcis_test(abi SOURCES abi.c LIBRARIES ${both})
lcis_test(results SOURCES results.c LIBRARIES ${all} EACH_SIMD)
lcis_test(errors SOURCES errors.c LIBRARIES ${both} VALGRIND)
lcis_test(paper SOURCES paper.c LIBRARIES ${all} VALGRIND)
lcis_test(ownership SOURCES ownership.c LIBRARIES ${both} VALGRIND)
lcis_test(large SOURCES large.c LIBRARIES lcis ARGUMENTS ${large_size})
lcis_test(large SOURCES large.c LIBRARIES lcis_static ARGUMENTS ${large_size} SLOW)
lcis_test(types SOURCES types.c LIBRARIES ${both} EACH_SIMD)
lcis_test(progress SOURCES progress.c LIBRARIES ${all} VALGRIND)
lcis_test(panic SOURCES panic.c LIBRARIES lcis_test_build lcis_test_build_static VALGRIND)
lcis_test(host SOURCES host.c LIBRARIES ${both} NATIVE)
lcis_test(size SOURCES size.c LIBRARIES lcis ARGUMENTS 1000000 NATIVE)
if(CMAKE_CXX_COMPILER)
  lcis_test(wrapper SOURCES wrapper.cpp LIBRARIES ${both} VALGRIND)
endif()

include(CheckFunctionExists)
check_function_exists(__libc_malloc LCIS_HAVE_GLIBC)
if(LCIS_HAVE_GLIBC)
  lcis_test(memory SOURCES memory.c support/allocator.c LIBRARIES ${both} NATIVE)
  lcis_test(out_of_memory SOURCES out_of_memory.c support/allocator.c LIBRARIES lcis ARGUMENTS 8000 NATIVE)
  lcis_test(out_of_memory SOURCES out_of_memory.c support/allocator.c LIBRARIES lcis_static ARGUMENTS 8000 NATIVE SLOW)
  lcis_test(out_of_memory SOURCES out_of_memory.c support/allocator.c LIBRARIES lcis_test_build ARGUMENTS 120 NATIVE)
  lcis_test(address_space SOURCES address_space.c LIBRARIES ${both} NATIVE)
endif()

# musl and macOS keep a library loaded for good.
if(LCIS_HAVE_GLIBC OR WIN32)
  add_executable(unload unload.c)
  target_link_libraries(unload PRIVATE lcis_check)
  add_dependencies(unload lcis)
  add_test(NAME unload COMMAND unload $<IF:$<BOOL:${WIN32}>,$<TARGET_FILE_NAME:lcis>,$<TARGET_FILE:lcis>>)
  set_tests_properties(unload PROPERTIES LABELS quick)
endif()

# This one asks the compiler's run-time library what the CPU has, and tries caps of its own.
if(UNIX OR MINGW)
  set(caps scalar avx2 avx512 neon unknown)
  lcis_test(simd SOURCES simd.c LIBRARIES lcis EACH_SIMD)
endif()
