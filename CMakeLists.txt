# For FetchContent and add_subdirectory: has cargo build the library, and defines nfgb::nfgb.
# `make install` installs nfgb, with a package for find_package.

cmake_minimum_required(VERSION 3.16)
project(nfgb LANGUAGES NONE)

find_program(NFGB_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
find_program(NFGB_M4 m4)
if(NOT NFGB_CARGO OR NOT NFGB_M4)
    message(FATAL_ERROR "Building nfgb needs Rust's cargo (found: ${NFGB_CARGO}) and m4 (found: ${NFGB_M4}).")
endif()

set(cargo_folder "${PROJECT_BINARY_DIR}/cargo")
if(NOT "$ENV{CARGO_TARGET_DIR}" STREQUAL "")
    get_filename_component(cargo_folder "$ENV{CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${CMAKE_BINARY_DIR}")
endif()
if(APPLE)
    set(link_name libnfgb.dylib)
    set(file_name libnfgb.0.dylib)
    set(soname @rpath/${file_name})
else()
    set(link_name libnfgb.so)
    set(file_name libnfgb.so.0)
    set(soname ${file_name})
endif()
set(library "${PROJECT_BINARY_DIR}/${file_name}")

# It runs in every build, since only cargo knows what is stale. A debug build would be too slow to use.
add_custom_target(nfgb_cargo
    COMMAND "${NFGB_CARGO}" build --release --locked --lib --target-dir "${cargo_folder}"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_folder}/release/${link_name}" "${library}"
    BYPRODUCTS "${library}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM)

add_library(nfgb::nfgb SHARED IMPORTED GLOBAL)
set_target_properties(nfgb::nfgb PROPERTIES
    IMPORTED_LOCATION "${library}"
    IMPORTED_SONAME ${soname}
    INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include")
add_dependencies(nfgb::nfgb nfgb_cargo)
