# A toolchain file: cross-builds for macOS with clang, the tools in $APPLE_TOOLS and the SDK in $SDKROOT.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_C_COMPILER clang)
set(CMAKE_C_COMPILER_TARGET x86_64-apple-darwin)
# Clang assumes a very old linker unless it is told otherwise. Before version 15 it lacks a type that math.h mentions.
set(CMAKE_C_FLAGS_INIT "-B$ENV{APPLE_TOOLS} -mlinker-version=956 -D_Float16=float")
# The SDK has no C++ library.
set(CMAKE_CXX_COMPILER NOTFOUND)
set(CMAKE_AR "$ENV{APPLE_TOOLS}/ar" CACHE FILEPATH "")
set(CMAKE_RANLIB "$ENV{APPLE_TOOLS}/ranlib" CACHE FILEPATH "")
set(CMAKE_INSTALL_NAME_TOOL "$ENV{APPLE_TOOLS}/install_name_tool" CACHE FILEPATH "")
set(LCIS_LIPO "$ENV{APPLE_TOOLS}/lipo" CACHE FILEPATH "")
