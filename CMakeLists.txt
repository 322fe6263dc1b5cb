# Lets a CMake project build this one through add_subdirectory or FetchContent. It gets the same
# targets as from find_package(iri). Cargo compiles, and the program in `packaging` does the rest.

cmake_minimum_required(VERSION 3.16)
project(iri LANGUAGES C)
include(GNUInstallDirs)

set(IRI_RUST_TARGET "" CACHE STRING "The Rust target; by default the one that the C compiler builds for")
option(IRI_INSTALL "Install the libraries, the headers and the files that describe them" ON)

find_program(IRI_CARGO cargo HINTS ENV CARGO_HOME PATHS "$ENV{HOME}/.cargo" "$ENV{USERPROFILE}/.cargo"
  PATH_SUFFIXES bin NO_CMAKE_FIND_ROOT_PATH)
get_filename_component(rust_bin "${IRI_CARGO}" DIRECTORY)
find_program(IRI_RUSTC rustc HINTS "${rust_bin}" NO_CMAKE_FIND_ROOT_PATH)
if(NOT EXISTS "${IRI_CARGO}" OR NOT EXISTS "${IRI_RUSTC}")
  message(FATAL_ERROR "Building iri needs Cargo and rustc. Install Rust, or set IRI_CARGO to the path of cargo.")
endif()

# Runs a command while configuring, and sets `output` to what it printed.
function(iri_run failure)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE status OUTPUT_VARIABLE printed ERROR_VARIABLE messages)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${failure}\n${messages}")
  endif()
  set(output "${printed}" PARENT_SCOPE)
endfunction()

set(packager "${CMAKE_CURRENT_BINARY_DIR}/iri-package")
if(CMAKE_HOST_WIN32)
  string(APPEND packager ".exe")
endif()
file(GLOB_RECURSE packager_sources packaging/src/*.rs packaging/*.in)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${packager_sources} Cargo.toml)
iri_run("iri needs Rust 1.89 or later."
  "${IRI_RUSTC}" --edition 2024 "${CMAKE_CURRENT_SOURCE_DIR}/packaging/src/main.rs" -o "${packager}")

# The compiler, with all that says what it builds for.
set(cc "'${CMAKE_C_COMPILER}' ${CMAKE_C_COMPILER_ARG1}")
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILER_ID MATCHES "Clang")
  string(APPEND cc " --target=${CMAKE_C_COMPILER_TARGET}")
endif()
if(CMAKE_SYSROOT)
  string(APPEND cc " '--sysroot=${CMAKE_SYSROOT}'")
elseif(APPLE AND IS_DIRECTORY "${CMAKE_OSX_SYSROOT}")
  string(APPEND cc " -isysroot '${CMAKE_OSX_SYSROOT}'")
endif()
if(APPLE AND CMAKE_OSX_ARCHITECTURES MATCHES ";")
  message(FATAL_ERROR "iri builds for one architecture at a time. Build each, and join them with lipo.")
elseif(APPLE AND CMAKE_OSX_ARCHITECTURES)
  string(APPEND cc " -arch ${CMAKE_OSX_ARCHITECTURES}")
endif()
string(REGEX MATCHALL "(^| )(-m(32|64)|--target=[^ ]+|--sysroot=[^ ]+)" machine_flags "${CMAKE_C_FLAGS}")
string(REPLACE ";" " " machine_flags "${machine_flags}")

set(target cc)
set(linker "")
if(MSVC)
  set(linker "${CMAKE_LINKER}")
  set(cpu_x64 x86_64)
  set(cpu_X86 i686)
  set(cpu_ARM64 aarch64)
  set(target "${cpu_${CMAKE_C_COMPILER_ARCHITECTURE_ID}}-pc-windows-msvc")
endif()
if(IRI_RUST_TARGET)
  set(target "${IRI_RUST_TARGET}")
endif()

# Rust has its own sanitizers, and cannot link with those of C.
string(REGEX REPLACE "-fsanitize=[^ ]*" "" ldflags "${CMAKE_SHARED_LINKER_FLAGS}")
set(out "${CMAKE_CURRENT_BINARY_DIR}/package")
set(options "--source=${CMAKE_CURRENT_SOURCE_DIR}" "--target-dir=${CMAKE_CURRENT_BINARY_DIR}/cargo"
  "--target=${target}" "--cargo=${IRI_CARGO}" "--rustc=${IRI_RUSTC}" --cargo-flags=--locked
  "--cc=${cc} ${machine_flags}" "--ld=${linker}" "--ldflags=${ldflags}")
iri_run("iri found no Rust for this toolchain. Add its target with rustup, or name it in IRI_RUST_TARGET."
  "${packager}" configure "--out=${out}" ${options})
# The Conan recipe reads these too.
file(WRITE "${out}/facts.txt" "${output}")
foreach(fact target archive small shared linked)
  string(REGEX MATCH "(^|\n)${fact}=([^\n]*)" line "${output}")
  set(${fact} "${CMAKE_MATCH_2}")
endforeach()
message(STATUS "iri: building for ${target}")

# Under a multi-config generator, each configuration has a folder of its own for its libraries.
get_property(is_multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
set(built "${out}")
if(is_multi_config)
  set(built "${out}/$<CONFIG>")
endif()
set(libraries ${archive} ${small} ${shared} ${linked})
list(REMOVE_DUPLICATES libraries)
list(TRANSFORM libraries PREPEND "${built}/")
if(is_multi_config AND CMAKE_VERSION VERSION_LESS 3.20)
  # BYPRODUCTS cannot name the configuration yet. Only Ninja needs them.
  set(libraries "")
endif()
add_custom_target(iri_libraries ALL
  COMMAND "${packager}" lib "--out=${built}" ${options} "--profile=$<IF:$<CONFIG:Debug>,debug,release>"
  BYPRODUCTS ${libraries}
  USES_TERMINAL VERBATIM)

# The build tree is a package too, which a later find_package(iri) finds.
include("${out}/iri-config.cmake")
set(iri_DIR "${out}" CACHE PATH "The folder of iri-config.cmake" FORCE)
foreach(name iri::iri iri::static iri::static_hidden iri::small)
  set_target_properties(${name} PROPERTIES IMPORTED_GLOBAL TRUE)
  add_dependencies(${name} iri_libraries)
endforeach()

if(is_multi_config)
  foreach(config IN LISTS CMAKE_CONFIGURATION_TYPES)
    string(TOUPPER "${config}" upper)
    set_target_properties(iri::static PROPERTIES IMPORTED_LOCATION_${upper} "${out}/${config}/${archive}")
    set_target_properties(iri::small PROPERTIES IMPORTED_LOCATION_${upper} "${out}/${config}/${small}")
    if(shared)
      set_target_properties(iri::iri PROPERTIES IMPORTED_LOCATION_${upper} "${out}/${config}/${shared}")
    endif()
    if(shared AND WIN32)
      set_target_properties(iri::iri PROPERTIES IMPORTED_IMPLIB_${upper} "${out}/${config}/${linked}")
    endif()
  endforeach()
endif()

if(IRI_INSTALL)
  install(CODE "
    execute_process(COMMAND [[${packager}]] install-lib [[--source=${CMAKE_CURRENT_SOURCE_DIR}]] [[--out=${built}]]
        \"--prefix=\${CMAKE_INSTALL_PREFIX}\" [[--bindir=${CMAKE_INSTALL_BINDIR}]] [[--libdir=${CMAKE_INSTALL_LIBDIR}]]
        [[--includedir=${CMAKE_INSTALL_INCLUDEDIR}]] [[--datadir=${CMAKE_INSTALL_DATADIR}]] [[--mandir=${CMAKE_INSTALL_MANDIR}]]
      RESULT_VARIABLE status OUTPUT_VARIABLE files OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(NOT status EQUAL 0)
      message(FATAL_ERROR \"iri could not be installed.\")
    endif()
    string(REPLACE \"\\n\" \";\" files \"\${files}\")
    list(APPEND CMAKE_INSTALL_MANIFEST_FILES \${files})")
endif()
