find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Positioning GLOBAL)
find_library(CSV_LIBRARY csv REQUIRED)
pkg_check_modules(Utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(Icu REQUIRED IMPORTED_TARGET icu-uc)
pkg_check_modules(Sodium REQUIRED IMPORTED_TARGET libsodium)

# Each folder may include only those that it USES, and what they use. None can name one further down this list, so there
# is no cycle.
talkaround_add_folder(support USES core
    LIBRARIES tomlplusplus::tomlplusplus PkgConfig::Icu PkgConfig::Utf8proc PkgConfig::Sodium "${CSV_LIBRARY}")
target_link_libraries(talkaround_support PUBLIC fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
talkaround_build_in(talkaround_support speech/* exercises/*.toml report/*)

talkaround_add_folder(api USES support audio radio)
talkaround_add_folder(fleet USES support radio_sim sdr LIBRARIES PkgConfig::Sodium PkgConfig::Utf8proc)
talkaround_add_folder(terminal USES api)
talkaround_add_folder(live USES terminal fleet)
talkaround_add_folder(seat USES live LIBRARIES PkgConfig::Sodium)
talkaround_add_folder(sim USES terminal fleet LIBRARIES tomlplusplus::tomlplusplus)
talkaround_add_folder(report USES sim)
talkaround_add_folder(runner USES report)
talkaround_add_folder(training USES report seat)
talkaround_add_folder(analyser USES support radio)
talkaround_add_folder(gui USES training ui LIBRARIES Qt6::Positioning)
add_subdirectory(cli)
