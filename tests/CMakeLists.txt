find_package(GTest REQUIRED)
include(GoogleTest)

add_library(talkaround_test_support INTERFACE)
talkaround_publish_headers(talkaround_test_support)
target_link_libraries(talkaround_test_support INTERFACE GTest::gmock GTest::gmock_main)

# The tests that `./dev arm64` and `./dev test --threads` build and run: each is a target and a label.
set(arm64_tests core_tests mac_tests lan_tests talkaround_phy_tests talkaround_sync_tests talkaround_medium_tests
    talkaround_sdr_tests talkaround_driver_tests)
set(threads_tests ui_tests demo_tests talkaround_audio_tests talkaround_driver_tests
    talkaround_exercise_tests talkaround_live_tests talkaround_patch_tests talkaround_sdr_tests)
add_custom_target(arm64_tests)
add_custom_target(threads_tests)

# talkaround_add_tests(NAME [REAL_TIME] SOURCES file... LIBRARIES target...)
# Under a sanitizer, tests of programs that run in REAL_TIME need the machine to themselves.
function(talkaround_add_tests name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "REAL_TIME" "" "SOURCES;LIBRARIES")
    add_executable(${name} ${arg_SOURCES})
    target_link_libraries(${name} PRIVATE talkaround_test_support ${arg_LIBRARIES})
    # Test bodies are quick to run and slow to optimise.
    target_compile_options(${name} PRIVATE -O0)
    set(label ${name})
    foreach(set IN ITEMS arm64 threads)
        if(name IN_LIST ${set}_tests)
            add_dependencies(${set}_tests ${name})
            string(APPEND label "+${set}")
        endif()
    endforeach()
    set(alone OFF)
    if(arg_REAL_TIME AND TALKAROUND_SANITIZE)
        set(alone ON)
    endif()
    # Tests find their data from the source root.
    gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                         PROPERTIES TIMEOUT 600 LABELS ${label} RUN_SERIAL ${alone}
                                    ENVIRONMENT "XDG_DATA_HOME=${PROJECT_BINARY_DIR}/test-data")
endfunction()

add_subdirectory(core)
add_subdirectory(radio/phy)
add_subdirectory(radio/sync)
add_subdirectory(radio/medium)
add_subdirectory(radio/driver)
add_subdirectory(radio/mac)
add_subdirectory(radio/sdr)
add_subdirectory(radio/lan)
add_subdirectory(audio)
add_subdirectory(ui)
add_subdirectory(demo)
add_subdirectory(app)
add_subdirectory(exercise)
add_subdirectory(fleet)
add_subdirectory(import)
add_subdirectory(iq)
add_subdirectory(live)
add_subdirectory(patch)
add_subdirectory(web)
add_subdirectory(fidelity)
