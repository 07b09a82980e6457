talkaround_add_tests(talkaround_web_tests
    SOURCES page_test.cpp pairings_test.cpp words_test.cpp
    LIBRARIES talkaround_rig talkaround_web)
