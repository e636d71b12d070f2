# Using the installed library from CMake:
#
#     cmake -S . -B out -DCMAKE_PREFIX_PATH=<prefix> && cmake --build out
cmake_minimum_required(VERSION 3.13)
project(swj_user C)

find_package(swj 1.0 REQUIRED)

add_executable(junction ../junction.c)
target_link_libraries(junction PRIVATE swj::swj)

add_executable(junction_static ../junction.c)
target_link_libraries(junction_static PRIVATE swj::static)
