# Tells CPack how to make a .tar.gz and, for Linux with glibc, a .deb.

# Sets `variable` to Debian's name for the target, or to nothing if it has none. CPack would ask dpkg, which answers for
# the machine that builds.
function(lcis_debian_architecture variable)
  # Each entry is Debian's name, and a pattern for Rust's without the vendor and the system.
  set(names amd64=x86_64-gnu x32=x86_64-gnux32 i386=i.86-gnu arm64=aarch64-gnu "armhf=(arm|thumb).*-gnueabihf"
            armel=arm.*-gnueabi loong64=loongarch64-gnu mips64el=mips64el-gnuabi64 mipsel=mipsel-gnu powerpc=powerpc-gnu
            ppc64=powerpc64-gnu ppc64el=powerpc64le-gnu riscv64=riscv64.*-gnu s390x=s390x-gnu sparc64=sparc64-gnu)
  string(REGEX REPLACE "-[^-]+-linux-" "-" target "${lcis_target}")
  set(${variable} "" PARENT_SCOPE)
  foreach(entry IN LISTS names)
    string(REGEX REPLACE "=.*" "" name "${entry}")
    string(REGEX REPLACE ".*=" "" pattern "${entry}")
    if(target MATCHES "^${pattern}$")
      set(${variable} ${name} PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

set(CPACK_PACKAGE_NAME liblcis)
set(CPACK_PACKAGE_VERSION ${lcis_version})
if(lcis_targets STREQUAL lcis_target)
  set(CPACK_PACKAGE_FILE_NAME liblcis-${lcis_version}-${lcis_target})
else()
  set(CPACK_PACKAGE_FILE_NAME liblcis-${lcis_version}-universal-apple-darwin)
endif()
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "The longest common increasing subsequence of two sequences")
set(CPACK_PACKAGE_DESCRIPTION "${lcis_description}.")
set(CPACK_PACKAGE_VENDOR "The liblcis project")
set(CPACK_PACKAGE_CONTACT "The liblcis project")
set(CPACK_STRIP_FILES ON)
set(CPACK_GENERATOR TGZ)

if(NOT CPACK_DEBIAN_PACKAGE_ARCHITECTURE)
  lcis_debian_architecture(CPACK_DEBIAN_PACKAGE_ARCHITECTURE)
endif()
if(CPACK_DEBIAN_PACKAGE_ARCHITECTURE)
  list(APPEND CPACK_GENERATOR DEB)
  set(CPACK_DEBIAN_PACKAGE_SECTION libs)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libgcc-s1")
endif()
include(CPack)
