talkaround_add_tests(demo_tests SOURCES demo_test.cpp LIBRARIES talkaround_training)

add_test(NAME Demo.WithNoDisplayPointsToRun
         COMMAND sh -c [[env -u DISPLAY -u WAYLAND_DISPLAY QT_QPA_PLATFORM=xcb "$0"; echo "status $?"]]
                 $<TARGET_FILE:talkaround>)
set_tests_properties(Demo.WithNoDisplayPointsToRun PROPERTIES
                     PASS_REGULAR_EXPRESSION "needs a display.*talkaround run SCENARIO.*\nstatus 2" TIMEOUT 60)
