# Builds files of resources/ into `target`, so that the program runs from anywhere: see app/support/built_in.hpp.
function(talkaround_build_in target)
    set(root "${PROJECT_SOURCE_DIR}/resources")
    list(TRANSFORM ARGN PREPEND "${root}/")
    file(GLOB files CONFIGURE_DEPENDS ${ARGN})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
    set(cases "")
    foreach(file IN LISTS files)
        file(RELATIVE_PATH name "${root}" "${file}")
        file(SIZE "${file}" size)
        file(READ "${file}" bytes HEX)
        string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
        string(APPEND cases "    if (path == \"${name}\") return {\"${bytes}\", ${size}};\n")
    endforeach()
    file(CONFIGURE OUTPUT built_in.cpp CONTENT [=[
#include "app/support/built_in.hpp"

std::string_view talkaround::app::built_in(std::string_view path) {
@cases@    return {};
}
]=] @ONLY)
    target_sources(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp")
    set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp" PROPERTIES
                                COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
