# Installs the libraries, the headers, and the files for find_package and pkg-config. None holds an absolute path.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS lcis lcis_static EXPORT lcis INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES include/lcis.h include/lcis.hpp TYPE INCLUDE)
install(FILES LICENSE-MIT LICENSE-APACHE DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/lcis")

set(lcis_package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/lcis")
install(EXPORT lcis NAMESPACE lcis:: FILE lcis-targets.cmake DESTINATION "${lcis_package_folder}")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/lcis-config-version.cmake"
                                 VERSION ${lcis_version} COMPATIBILITY SameMajorVersion)
install(FILES cmake/lcis-config.cmake "${PROJECT_BINARY_DIR}/lcis-config-version.cmake"
        DESTINATION "${lcis_package_folder}")

function(lcis_install_pkg_config)
  foreach(folder LIBDIR INCLUDEDIR)
    cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_${folder} BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE ${folder})
  endforeach()
  file(RELATIVE_PATH prefix "${LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
  string(REGEX REPLACE "/$" "" prefix "${prefix}")
  file(RELATIVE_PATH libdir "${CMAKE_INSTALL_PREFIX}" "${LIBDIR}")
  file(RELATIVE_PATH includedir "${CMAKE_INSTALL_PREFIX}" "${INCLUDEDIR}")
  list(JOIN lcis_system_libraries " " private_libraries)
  configure_file(cmake/lcis.pc.in lcis.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/lcis.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()
lcis_install_pkg_config()
