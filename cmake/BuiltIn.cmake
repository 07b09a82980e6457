# Makes the browser's page from ui/web/, in web/ of the build. It takes its colours and icons from the app's QML.
function(talkaround_bundle_page)
    find_program(ESBUILD esbuild REQUIRED)
    set(ui "${PROJECT_SOURCE_DIR}/ui")
    file(GLOB sources CONFIGURE_DEPENDS "${ui}/web/*.ts" "${ui}/web/*.css" "${ui}/web/*.html")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources} "${ui}/qml/Icons.qml" "${ui}/qml/Theme.qml")
    execute_process(COMMAND "${ESBUILD}" main.ts worklet.ts style.css index.html --bundle --target=es2019 --log-level=warning
                            --loader:.qml=text --loader:.html=copy "--outdir=${PROJECT_BINARY_DIR}/web"
                    WORKING_DIRECTORY "${ui}/web" COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# Builds files of resources/, and the page, into `target`, so that the program runs from anywhere: see
# app/support/built_in.hpp.
function(talkaround_build_in target)
    set(root "${PROJECT_SOURCE_DIR}/resources")
    list(TRANSFORM ARGN PREPEND "${root}/")
    file(GLOB files CONFIGURE_DEPENDS ${ARGN})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
    file(GLOB page "${PROJECT_BINARY_DIR}/web/*")
    set(cases "")
    foreach(file IN LISTS files page)
        if(file IN_LIST page)
            set(root "${PROJECT_BINARY_DIR}")
        endif()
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
