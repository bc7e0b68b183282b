# Makes one object of cargo's archive, in which only lcis_* is global. Two Rust static libraries would otherwise clash
# on the standard library's symbols, such as rust_eh_personality.

# Sets `variable` to the command for a partial link. It goes through the C compiler, which knows what to tell the linker
# about the target. Of the user's flags it takes only those that pick the target or the tools: others, such as
# -fsanitize and --coverage, would put a run-time library into the object.
function(lcis_partial_linker variable)
  separate_arguments(compiler NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1}")
  list(PREPEND compiler "${CMAKE_C_COMPILER}")
  if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
    list(APPEND compiler "${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
  endif()
  if(CMAKE_C_COMPILER_EXTERNAL_TOOLCHAIN AND CMAKE_C_COMPILE_OPTIONS_EXTERNAL_TOOLCHAIN)
    list(APPEND compiler "${CMAKE_C_COMPILE_OPTIONS_EXTERNAL_TOOLCHAIN}${CMAKE_C_COMPILER_EXTERNAL_TOOLCHAIN}")
  endif()

  string(REGEX REPLACE " -target +" " --target=" given " ${CMAKE_C_FLAGS} ${CMAKE_SHARED_LINKER_FLAGS}")
  separate_arguments(given NATIVE_COMMAND "${given}")
  set(machine "${given}")
  list(FILTER machine INCLUDE REGEX "^(-m(x?32|31|64|abi=.*|arch=.*|(big|little)-endian)|-E[BL]|--target=.*|-B.+)$")
  list(APPEND compiler ${machine})
  if(lcis_target MATCHES "^i.86-" AND CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    # A parent may have given this with add_compile_options.
    list(APPEND compiler -m32)
  endif()

  # Partial links are the least tried part of the newer linkers, so the user's choice comes second to the default.
  execute_process(COMMAND ${compiler} -Wl,--version RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    list(FILTER given INCLUDE REGEX "^(-fuse-ld|--ld-path)=")
    list(APPEND compiler ${given})
  endif()
  set(${variable} ${compiler} -r -nostdlib PARENT_SCOPE)
endfunction()

# Adds the rule that makes `object` of `archive`, which was built for `target`.
function(lcis_seal archive target object)
  lcis_partial_linker(link)
  if(APPLE)
    string(REGEX MATCH "^[^-]+" architecture "${target}")
    string(REPLACE aarch64 arm64 architecture "${architecture}")
    # CMake gives this to its own links only. The linker warns of each object that is for a later macOS than it assumes.
    if(CMAKE_OSX_DEPLOYMENT_TARGET)
      list(APPEND link "${CMAKE_C_OSX_DEPLOYMENT_TARGET_FLAG}${CMAKE_OSX_DEPLOYMENT_TARGET}")
    endif()
    list(TRANSFORM lcis_functions PREPEND "-Wl,-u,_" OUTPUT_VARIABLE roots)
    # On Arm the final link looks up the unwinder's personality function by name, so that must stay global. As a weak
    # symbol, it gives way to that of another Rust library.
    set(weak "${PROJECT_BINARY_DIR}/cargo/weak-symbols.txt")
    file(CONFIGURE OUTPUT "${weak}" CONTENT "_rust_eh_personality\n")
    set(commands COMMAND ${link} -arch ${architecture} ${roots} "-Wl,-exported_symbol,_lcis_*"
                         -Wl,-exported_symbol,_rust_eh_personality -Xlinker -force_symbols_weak_list -Xlinker "${weak}"
                         "${archive}" -o "${object}")
  else()
    list(TRANSFORM lcis_functions PREPEND "-Wl,-u," OUTPUT_VARIABLE roots)
    # Section groups must be dissolved. The final link would otherwise keep another library's group in place of ours,
    # whose symbols are by then local. A caught panic would crash, and on 32-bit x86 the link would fail.
    set(commands
        COMMAND ${link} -Wl,--build-id=none ${roots} "${archive}" -o "${object}.whole"
        COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=lcis_*" --strip-debug -R .group -R .llvmbc
                -R .llvmcmd "${object}.whole" "${object}")
  endif()
  add_custom_command(OUTPUT "${object}" ${commands} DEPENDS "${archive}" COMMENT "Hiding Rust's symbols" VERBATIM)
endfunction()

# Adds the rules that build the C ABI with these cargo features, and sets `variable` to the one object that holds it.
function(lcis_sealed_object name features variable)
  set(objects "")
  foreach(target IN LISTS lcis_targets)
    set(object "${PROJECT_BINARY_DIR}/cargo/${name}/${target}/${name}.o")
    lcis_cargo_build(${name} "${features}" ${target} archive)
    lcis_seal("${archive}" ${target} "${object}")
    list(APPEND objects "${object}")
  endforeach()
  list(LENGTH objects count)
  if(count GREATER 1)
    find_program(LCIS_LIPO NAMES lipo llvm-lipo REQUIRED DOC "The lipo that makes a universal liblcis")
    set(object "${PROJECT_BINARY_DIR}/cargo/${name}/${name}.o")
    add_custom_command(OUTPUT "${object}" COMMAND "${LCIS_LIPO}" -create ${objects} -output "${object}"
                       DEPENDS ${objects} COMMENT "Joining the architectures" VERBATIM)
  endif()
  set(${variable} "${object}" PARENT_SCOPE)
endfunction()
