# One program for each concern. Each runs against the shared and the static library, and some against the test build,
# in which small inputs reach every method, thread and allocation.

find_package(Threads REQUIRED)
if(WIN32 AND NOT CMAKE_RUNTIME_OUTPUT_DIRECTORY)
  # Windows looks for a DLL beside the program.
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endif()
lcis_add_libraries(lcis_test_build test-build)

add_library(lcis_check STATIC support/assertions.c support/check.c support/known.c
                              support/$<IF:$<BOOL:${WIN32}>,windows,posix>.c)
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

lcis_test(abi SOURCES abi.c LIBRARIES ${both})
lcis_test(results SOURCES results.c LIBRARIES ${all} EACH_SIMD)
lcis_test(shipped SOURCES shipped.c LIBRARIES lcis ARGUMENTS 6000 NATIVE)
lcis_test(shipped_long SOURCES shipped.c LIBRARIES lcis ARGUMENTS 1000000 2 NATIVE SLOW)
lcis_test(shipped_many SOURCES shipped_many.c LIBRARIES lcis NATIVE)
lcis_test(errors SOURCES errors.c LIBRARIES ${both} VALGRIND)
lcis_test(paper SOURCES paper.c LIBRARIES ${all} VALGRIND)
lcis_test(ownership SOURCES ownership.c LIBRARIES ${both} VALGRIND)
lcis_test(large SOURCES large.c LIBRARIES lcis ARGUMENTS 6000)
lcis_test(large SOURCES large.c LIBRARIES lcis_static ARGUMENTS 70000 NATIVE SLOW)
lcis_test(types SOURCES types.c LIBRARIES ${both} EACH_SIMD)
lcis_test(progress SOURCES progress.c LIBRARIES ${all} VALGRIND)
lcis_test(many SOURCES many.c support/group.c LIBRARIES lcis lcis_test_build EACH_SIMD VALGRIND)
lcis_test(many_errors SOURCES many_errors.c support/group.c LIBRARIES ${both} VALGRIND)
lcis_test(points SOURCES points.c support/table.c LIBRARIES lcis lcis_test_build EACH_SIMD VALGRIND)
lcis_test(points_errors SOURCES points_errors.c support/table.c LIBRARIES ${both} VALGRIND)
lcis_test(comparator SOURCES comparator.c support/group.c LIBRARIES ${both} VALGRIND)
lcis_test(panic SOURCES panic.c LIBRARIES lcis_test_build lcis_test_build_static VALGRIND)
lcis_test(host SOURCES host.c LIBRARIES ${both} NATIVE)
lcis_test(size SOURCES size.c LIBRARIES lcis ARGUMENTS 1000000 NATIVE)
lcis_test(duraj SOURCES duraj.c LIBRARIES lcis ARGUMENTS 100000 NATIVE)
if(UNIX AND NOT ANDROID)
  lcis_test(cancellation SOURCES cancellation.c LIBRARIES ${both} NATIVE)
endif()
if(CMAKE_CXX_COMPILER)
  lcis_test(wrapper SOURCES wrapper.cpp LIBRARIES ${both} VALGRIND)
  lcis_test(ranges SOURCES ranges.cpp LIBRARIES lcis VALGRIND)
endif()

include(CheckFunctionExists)
check_function_exists(gnu_get_libc_version LCIS_HAVE_GLIBC)
if(LCIS_HAVE_GLIBC)
  lcis_test(memory SOURCES memory.c support/allocator.c LIBRARIES lcis NATIVE)
  lcis_test(memory SOURCES memory.c support/allocator.c LIBRARIES lcis_static NATIVE SLOW)
  lcis_test(out_of_memory SOURCES out_of_memory.c support/allocator.c LIBRARIES lcis ARGUMENTS 8000 NATIVE)
  lcis_test(out_of_memory SOURCES out_of_memory.c support/allocator.c LIBRARIES lcis_static ARGUMENTS 8000 NATIVE SLOW)
  lcis_test(out_of_memory SOURCES out_of_memory.c support/allocator.c LIBRARIES lcis_test_build ARGUMENTS 120 NATIVE)
  set(many_memory many_memory.c support/group.c support/allocator.c)
  lcis_test(many_memory SOURCES ${many_memory} LIBRARIES lcis ARGUMENTS large NATIVE)
  lcis_test(many_memory SOURCES ${many_memory} LIBRARIES lcis_test_build NATIVE)
  set(points_memory points_memory.c support/table.c support/allocator.c)
  lcis_test(points_memory SOURCES ${points_memory} LIBRARIES lcis lcis_test_build NATIVE)
  lcis_test(address_space SOURCES address_space.c LIBRARIES ${both} NATIVE)
  lcis_test(threads SOURCES threads.c LIBRARIES ${both} NATIVE)
  if(NOT emulated)
    # Just under the stack of a worker, and well over it.
    foreach(kib 1016 4096)
      lcis_test(local_storage_${kib} SOURCES local_storage.c LIBRARIES lcis)
      target_compile_definitions(local_storage_${kib}.lcis PRIVATE STORAGE_KIB=${kib})
    endforeach()
  endif()
endif()

# musl and macOS keep a library loaded for good.
if(LCIS_HAVE_GLIBC OR WIN32)
  add_executable(unload unload.c)
  target_link_libraries(unload PRIVATE lcis_check)
  add_dependencies(unload lcis)
  add_test(NAME unload COMMAND unload $<IF:$<BOOL:${WIN32}>,$<TARGET_FILE_NAME:lcis>,$<TARGET_FILE:lcis>>)
  set_tests_properties(unload PROPERTIES LABELS quick)
endif()

# This one asks the compiler's run-time library what the CPU has, and tries caps of its own. Some
# cross-compilers come without that library.
include(CheckCSourceCompiles)
check_c_source_compiles([[
  int main(void) {
  #ifdef __x86_64__
      return __builtin_cpu_supports("avx2");
  #endif
  }]] LCIS_CAN_ASK_CPU)
if((UNIX OR MINGW) AND LCIS_CAN_ASK_CPU)
  set(caps scalar avx2 avx512 neon unknown)
  lcis_test(simd SOURCES simd.c LIBRARIES lcis EACH_SIMD)
endif()
