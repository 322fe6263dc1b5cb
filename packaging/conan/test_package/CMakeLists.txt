cmake_minimum_required(VERSION 3.16)
project(test_package LANGUAGES C CXX)

find_package(iri REQUIRED CONFIG)

add_executable(from_c from_c.c)
target_link_libraries(from_c PRIVATE iri::iri)

add_executable(from_cpp from_cpp.cpp)
target_compile_features(from_cpp PRIVATE cxx_std_17)
target_link_libraries(from_cpp PRIVATE iri::iri)
