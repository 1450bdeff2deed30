# A user's project. It fetches nfgb if NFGB_URL is set, and otherwise finds it.

cmake_minimum_required(VERSION 3.16)
project(user LANGUAGES C CXX)

if(NFGB_URL)
    include(FetchContent)
    FetchContent_Declare(nfgb GIT_REPOSITORY "${NFGB_URL}" GIT_TAG main)
    FetchContent_MakeAvailable(nfgb)
else()
    find_package(nfgb 999 QUIET)
    if(nfgb_FOUND)
        message(FATAL_ERROR "nfgb ${nfgb_VERSION} passed for version 999")
    endif()
    find_package(nfgb 0.1 REQUIRED)
endif()

add_executable(from_c basis.c)
add_executable(from_cpp basis.cpp)
target_compile_features(from_cpp PRIVATE cxx_std_17)
target_link_libraries(from_c PRIVATE nfgb::nfgb)
target_link_libraries(from_cpp PRIVATE nfgb::nfgb)
