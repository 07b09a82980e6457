# Radios in processes of their own, for the tests and the benchmarks.
find_package(nlohmann_json REQUIRED)

add_library(talkaround_rig STATIC "${CMAKE_CURRENT_LIST_DIR}/radio_process.cpp"
    "${PROJECT_SOURCE_DIR}/tests/web/browser.cpp")
target_include_directories(talkaround_rig PUBLIC "${PROJECT_SOURCE_DIR}")
target_compile_definitions(talkaround_rig PRIVATE
    TALKAROUND_PROGRAM="$<TARGET_FILE:talkaround>" TALKAROUND_SPEECH="${PROJECT_SOURCE_DIR}/resources/speech")
target_link_libraries(talkaround_rig PUBLIC talkaround_analyser talkaround_runner talkaround_training PRIVATE nlohmann_json::nlohmann_json)
add_dependencies(talkaround_rig talkaround)
target_compile_definitions(talkaround_rig PUBLIC TALKAROUND_SOAPY_FOLDER="${PROJECT_BINARY_DIR}/lib/soapy")
add_dependencies(talkaround_rig talkaround_soapy)
