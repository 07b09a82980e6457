add_library(talkaround_console STATIC
    console.cpp
    console_running.cpp
    console_showing.cpp
    console_window.cpp
    draft.cpp
    editing.cpp
    forms.cpp
    replay_sound.cpp
    scene.cpp)
target_link_libraries(talkaround_console
    PUBLIC talkaround_app talkaround_ui nlohmann_json::nlohmann_json PRIVATE talkaround_window)
