add_executable(talkaround fleet_command.cpp main.cpp radio_command.cpp standard_output.cpp)
target_link_libraries(talkaround PRIVATE talkaround_app CLI11::CLI11)
target_compile_definitions(talkaround PRIVATE TALKAROUND_VERSION="${PROJECT_VERSION}")
target_link_libraries(talkaround PRIVATE talkaround_console talkaround_window)
