# Lets a CMake project build this one through add_subdirectory or FetchContent. It gets the same
# targets as from find_package(iri): iri::iri and iri::static. The Makefile does the work, with Cargo.

cmake_minimum_required(VERSION 3.16)
project(iri LANGUAGES NONE)

find_program(IRI_MAKE NAMES gmake make REQUIRED)
set(iri_out "${CMAKE_CURRENT_BINARY_DIR}/package")

add_custom_target(iri_libraries ALL
  COMMAND "${IRI_MAKE}" -C "${CMAKE_CURRENT_SOURCE_DIR}" lib "CARGO_TARGET_DIR=${CMAKE_CURRENT_BINARY_DIR}"
  BYPRODUCTS "${iri_out}/libiri.so.0" "${iri_out}/libiri.a"
  USES_TERMINAL VERBATIM)

add_library(iri::iri SHARED IMPORTED GLOBAL)
set_target_properties(iri::iri PROPERTIES
  IMPORTED_LOCATION "${iri_out}/libiri.so.0"
  IMPORTED_SONAME "libiri.so.0"
  INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/include")

add_library(iri::static STATIC IMPORTED GLOBAL)
set_target_properties(iri::static PROPERTIES
  IMPORTED_LOCATION "${iri_out}/libiri.a"
  INTERFACE_LINK_LIBRARIES "util;rt;pthread;m;dl"
  INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/include")

add_dependencies(iri::iri iri_libraries)
add_dependencies(iri::static iri_libraries)
