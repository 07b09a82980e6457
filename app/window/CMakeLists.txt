find_package(Qt6 6.4 REQUIRED COMPONENTS Positioning GLOBAL)

add_library(talkaround_window STATIC demo_window.cpp desktop.cpp position_feed.cpp radio_window.cpp)
target_link_libraries(talkaround_window PRIVATE talkaround_demo talkaround_ui Qt6::Positioning)
