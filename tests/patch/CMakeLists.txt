find_package(pugixml REQUIRED)

talkaround_add_tests(talkaround_patch_tests REAL_TIME
    SOURCES cot_test.cpp donor_test.cpp peers_test.cpp plan_test.cpp rtp_test.cpp
    LIBRARIES talkaround_rig pugixml::pugixml)
# No terminal that a test can make has modem lines.
target_link_options(talkaround_patch_tests PRIVATE LINKER:--wrap=ioctl)
