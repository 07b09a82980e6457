find_package(GTest REQUIRED)
include(GoogleTest)

add_library(talkaround_test_support INTERFACE)
talkaround_publish_headers(talkaround_test_support)
target_link_libraries(talkaround_test_support INTERFACE GTest::gmock GTest::gmock_main)

# talkaround_add_tests(NAME SOURCES file... LIBRARIES target...)
function(talkaround_add_tests name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
    add_executable(${name} ${arg_SOURCES})
    target_link_libraries(${name} PRIVATE talkaround_test_support ${arg_LIBRARIES})
    # Test bodies are quick to run and slow to optimise.
    target_compile_options(${name} PRIVATE -O0)
    # Tests find their data from the source root.
    gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" PROPERTIES TIMEOUT 600)
endfunction()

add_subdirectory(core)
add_subdirectory(radio/phy)
add_subdirectory(radio/sync)
add_subdirectory(radio/medium)
add_subdirectory(radio/driver)
add_subdirectory(radio/mac)
add_subdirectory(radio/sdr)
add_subdirectory(audio)
add_subdirectory(ui)
add_subdirectory(demo)
add_subdirectory(app)
add_subdirectory(fleet)
add_subdirectory(import)
add_subdirectory(iq)
add_subdirectory(fidelity)
