find_package(nlohmann_json REQUIRED)

add_library(talkaround_fuzz_targets STATIC air_targets.cpp file_targets.cpp fleet_targets.cpp patch_targets.cpp
    small_formats.cpp)
target_include_directories(talkaround_fuzz_targets PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(talkaround_fuzz_targets PUBLIC talkaround_analyser talkaround_keeper talkaround_runner
                       talkaround_training)

# Only Clang can link it, but every compiler checks it.
add_library(talkaround_fuzz_entry OBJECT entry.cpp)
target_link_libraries(talkaround_fuzz_entry PUBLIC talkaround_fuzz_targets)

if(TALKAROUND_FUZZERS)
    add_executable(talkaround_fuzz)
    target_link_libraries(talkaround_fuzz PRIVATE talkaround_fuzz_entry)
    target_link_options(talkaround_fuzz PRIVATE -fsanitize=fuzzer)
endif()
if(TALKAROUND_TESTS)
    include(GoogleTest)
    talkaround_add_tests(talkaround_fuzz_tests SOURCES found_test.cpp LIBRARIES talkaround_fuzz_targets)
endif()
