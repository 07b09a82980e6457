find_package(Threads REQUIRED)

add_library(talkaround_demo STATIC
    crew.cpp
    demo.cpp
    field.cpp
    live_demo.cpp)
target_link_libraries(talkaround_demo PUBLIC talkaround_app Threads::Threads)
