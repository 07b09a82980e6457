find_package(nlohmann_json REQUIRED)

talkaround_add_tests(talkaround_app_tests
    SOURCES batch_test.cpp captured_test.cpp checks_test.cpp evidence_test.cpp fireground_test.cpp incident_test.cpp
        indications_test.cpp messages_test.cpp near_far_test.cpp range_test.cpp
        program_test.cpp reader_test.cpp relay_test.cpp reservation_test.cpp schema_test.cpp sharing_test.cpp
        sync_ground_test.cpp sync_notice_test.cpp synchronisation_test.cpp terminal_test.cpp unheard_test.cpp
    LIBRARIES talkaround_analyser talkaround_runner nlohmann_json::nlohmann_json)
add_dependencies(talkaround_app_tests talkaround)
target_compile_definitions(talkaround_app_tests PRIVATE TALKAROUND_PROGRAM="$<TARGET_FILE:talkaround>")

foreach(access mode2 reservation)
    add_test(NAME ShippedScenarios.${access} COMMAND talkaround run resources/scenarios --seeds 1-3 --strict --access ${access}
             WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
    set_tests_properties(ShippedScenarios.${access} PROPERTIES TIMEOUT 600)
endforeach()
add_test(NAME RangeScenarios COMMAND talkaround run tests/app/range --seeds 1-3 --strict
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
add_test(NAME Captured.ScenarioStillPasses COMMAND talkaround run tests/app/vectors/version-1.toml
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
add_test(NAME Workers.ShareABatch
         COMMAND talkaround run resources/scenarios/time-limit --seeds 1-3 --jobs 3 --out "${CMAKE_CURRENT_BINARY_DIR}/batch"
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
set_tests_properties(Workers.ShareABatch PROPERTIES LABELS threads)
