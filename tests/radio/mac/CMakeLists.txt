talkaround_add_tests(mac_tests SOURCES framing_test.cpp mode2_test.cpp reservation_rules_test.cpp reservation_test.cpp
    reservation_yield_test.cpp LIBRARIES talkaround_radio_sim)
