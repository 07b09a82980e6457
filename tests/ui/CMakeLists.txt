find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

talkaround_add_tests(ui_tests
    SOURCES floor_states_test.cpp live_screen_test.cpp ptt_inputs_test.cpp
    LIBRARIES talkaround_ui Qt6::Test)
