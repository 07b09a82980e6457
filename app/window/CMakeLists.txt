find_package(Qt6 6.4 REQUIRED COMPONENTS Positioning GLOBAL)

add_library(talkaround_window STATIC
    binding.cpp
    demo_session.cpp
    desktop.cpp
    diagnostics.cpp
    history_format.cpp
    history_store.cpp
    position_feed.cpp
    radio_session.cpp
    shell.cpp
    shell_enrolment.cpp
    shell_joining.cpp
    window.cpp
    worker.cpp)
target_link_libraries(talkaround_window PRIVATE talkaround_demo talkaround_ui Qt6::Positioning)
