find_package(Threads REQUIRED)

# The clips are built into the program, so that the demo runs from anywhere.
file(GLOB clips CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/speech/*.flac")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${clips})
set(embedded "")
foreach(clip IN LISTS clips)
    get_filename_component(name "${clip}" NAME_WE)
    string(MAKE_C_IDENTIFIER "${name}" name)
    file(READ "${clip}" bytes HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
    string(APPEND embedded "constexpr std::uint8_t ${name}_flac[] = {${bytes}};\n")
endforeach()
file(CONFIGURE OUTPUT clips.inc CONTENT "${embedded}")

add_library(talkaround_demo STATIC
    crew.cpp
    demo.cpp
    field.cpp
    live_demo.cpp)
target_include_directories(talkaround_demo PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(talkaround_demo PUBLIC talkaround_app Threads::Threads)
