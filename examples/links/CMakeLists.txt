cmake_minimum_required(VERSION 3.16)
project(links LANGUAGES CXX)

find_package(iri 0.1 REQUIRED)

add_executable(links links.cpp)
target_compile_features(links PRIVATE cxx_std_17)
target_link_libraries(links PRIVATE iri::iri) # or iri::static
