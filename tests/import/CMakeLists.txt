talkaround_add_tests(talkaround_import_tests
    SOURCES ics205_test.cpp roster_test.cpp spreadsheet_test.cpp
    LIBRARIES talkaround_fleet)
