find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(CLI11 REQUIRED)
pkg_check_modules(Utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(AppLibraries REQUIRED IMPORTED_TARGET libsodium)

add_subdirectory(input)
add_subdirectory(import)

# Everything that needs no display.
add_library(talkaround_app STATIC
    archive.cpp
    attachments.cpp
    counters.cpp
    event_fields.cpp
    sync_plan.cpp
    terminal.cpp
    exercise/air.cpp
    exercise/block_tap.cpp
    exercise/exercise.cpp
    exercise/ground.cpp
    exercise/network.cpp
    exercise/provisioning.cpp
    exercise/sidelink.cpp
    input/suggestion.cpp
    input/table.cpp
    scenario/clips.cpp
    scenario/crew_reader.cpp
    scenario/document.cpp
    scenario/fleet_plan.cpp
    scenario/expectation_reader.cpp
    scenario/fleet_reader.cpp
    scenario/reader.cpp
    scenario/setting_reader.cpp
    scenario/site_reader.cpp
    scenario/step_reader.cpp
    scenario/step_totals.cpp
    scenario/verbs.cpp
)
talkaround_build_in(talkaround_app speech/* exercises/*.toml report/*)
talkaround_publish_headers(talkaround_app)
target_link_libraries(talkaround_app
    PUBLIC talkaround_core talkaround_radio talkaround_audio talkaround_text talkaround_import fmt::fmt
    PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus PkgConfig::Utf8proc PkgConfig::AppLibraries
)

add_subdirectory(demo)
add_subdirectory(fleet)
add_subdirectory(host)
add_subdirectory(iq)
add_subdirectory(live)
add_subdirectory(record)
add_subdirectory(run)
add_subdirectory(window)
add_subdirectory(console)
add_subdirectory(cli)
