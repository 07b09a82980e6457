talkaround_add_tests(lan_tests SOURCES protocol_test.cpp crew_test.cpp LIBRARIES talkaround_sim)
