# Defines lcis::lcis, the shared library, and lcis::lcis_static.
include("${CMAKE_CURRENT_LIST_DIR}/lcis-targets.cmake")
