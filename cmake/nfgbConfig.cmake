# Defines nfgb::nfgb. Paths are relative to this file, so the installation may be moved.

if(NOT TARGET nfgb::nfgb)
    # Links are resolved first: /lib/cmake may be /usr/lib/cmake.
    get_filename_component(_nfgb_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
    get_filename_component(_nfgb_prefix "${_nfgb_prefix}/../../.." ABSOLUTE)
    add_library(nfgb::nfgb SHARED IMPORTED)
    set_target_properties(nfgb::nfgb PROPERTIES
        IMPORTED_LOCATION "${_nfgb_prefix}/lib/libnfgb.so.0"
        IMPORTED_SONAME libnfgb.so.0
        INTERFACE_INCLUDE_DIRECTORIES "${_nfgb_prefix}/include")
    if(APPLE)
        set_target_properties(nfgb::nfgb PROPERTIES
            IMPORTED_LOCATION "${_nfgb_prefix}/lib/libnfgb.0.dylib"
            IMPORTED_SONAME @rpath/libnfgb.0.dylib)
    endif()
    unset(_nfgb_prefix)
endif()
