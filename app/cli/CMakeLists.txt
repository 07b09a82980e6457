add_executable(talkaround fleet_command.cpp main.cpp radio_command.cpp standard_output.cpp)
talkaround_publish_headers(talkaround)
target_link_libraries(talkaround PRIVATE talkaround_analyser talkaround_gui talkaround_runner CLI11::CLI11)
target_compile_definitions(talkaround PRIVATE TALKAROUND_VERSION="${PROJECT_VERSION}")
