cmake_minimum_required(VERSION 3.16)
project(game C)

find_package(c4 REQUIRED)
add_executable(game main.c)
target_link_libraries(game c4::c4)
