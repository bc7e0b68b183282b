# A project that has liblcis in a subfolder, with the stand-in's source in place of the real one.
cmake_minimum_required(VERSION 3.20...3.31)
project(app C)

add_subdirectory(liblcis)
add_executable(shared main.c)
target_link_libraries(shared PRIVATE lcis::lcis)
add_executable(static main.c)
target_link_libraries(static PRIVATE lcis::lcis_static)
