# Runs cargo: cmake -DVARIABLE=VALUE... -P RunCargo.cmake -- ARGUMENT...
# It is a script because it reads the environment of the build, which need not be that of the configuring.
#
#   CARGO, RUSTC      The programs.
#   HOST              Rust's name for this machine.
#   HOST_C_COMPILER   A C compiler for this machine, or empty.
#   SYSROOT           A folder with the standard library, or empty for rustc's own.
#   OLDEST_MACOS      The deployment target, or empty.

cmake_minimum_required(VERSION 3.20...3.31)

# Passes on the flags in the environment, and no others. A .cargo/config.toml in a parent folder or the home folder was
# written for other code, and its -Ctarget-cpu=native would tie the library to this CPU. Cargo reads no rustflags from
# such a file once CARGO_ENCODED_RUSTFLAGS is set.
function(set_rust_flags)
  string(ASCII 31 separator)
  # Never empty, since CMake cannot set a variable of the environment to nothing.
  set(flags "-Cpanic=unwind")
  if(SYSROOT)
    string(APPEND flags "${separator}--sysroot=${SYSROOT}")
  endif()
  if(DEFINED ENV{CARGO_ENCODED_RUSTFLAGS})
    set(given "$ENV{CARGO_ENCODED_RUSTFLAGS}")
  else()
    string(STRIP "$ENV{RUSTFLAGS}" given)
    string(REGEX REPLACE "[ \t\n]+" "${separator}" given "${given}")
  endif()
  if(NOT given STREQUAL "")
    string(APPEND flags "${separator}${given}")
  endif()
  set(ENV{CARGO_ENCODED_RUSTFLAGS} "${flags}")
endfunction()

# Cargo links build scripts with `cc`. Where there is none, this names another compiler.
function(set_host_linker)
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${HOST}_LINKER" setting)
  string(TOUPPER "${setting}" setting)
  find_program(usual cc)
  if(usual OR CMAKE_HOST_WIN32 OR DEFINED ENV{${setting}})
    return()
  endif()
  find_program(other NAMES gcc clang)
  if(HOST_C_COMPILER)
    set(ENV{${setting}} "${HOST_C_COMPILER}")
  elseif(other)
    set(ENV{${setting}} "${other}")
  endif()
endfunction()

function(read_arguments variable)
  set(arguments "")
  set(past_dashes FALSE)
  math(EXPR last "${CMAKE_ARGC} - 1")
  foreach(index RANGE ${last})
    if(past_dashes)
      list(APPEND arguments "${CMAKE_ARGV${index}}")
    elseif(CMAKE_ARGV${index} STREQUAL "--")
      set(past_dashes TRUE)
    endif()
  endforeach()
  set(${variable} "${arguments}" PARENT_SCOPE)
endfunction()

set_rust_flags()
set_host_linker()
set(ENV{RUSTC} "${RUSTC}")
if(OLDEST_MACOS)
  set(ENV{MACOSX_DEPLOYMENT_TARGET} "${OLDEST_MACOS}")
endif()
# This names make's job server, whose descriptors make has closed.
unset(ENV{MAKEFLAGS})

read_arguments(arguments)
execute_process(COMMAND "${CARGO}" ${arguments} RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "cargo failed: ${status}")
endif()
