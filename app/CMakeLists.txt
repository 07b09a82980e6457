find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(Boost 1.81 CONFIG REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_package(pugixml REQUIRED)
find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
find_package(Threads REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS DBus Positioning GLOBAL)
find_file(MUSTACHE_HEADER kainjow/mustache.hpp REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
pkg_check_modules(Workbooks REQUIRED IMPORTED_TARGET libzip xlsxwriter)
pkg_check_modules(Utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(Icu REQUIRED IMPORTED_TARGET icu-uc)
pkg_check_modules(Qrencode REQUIRED IMPORTED_TARGET libqrencode)
pkg_check_modules(PatchCodecs REQUIRED IMPORTED_TARGET opus spandsp)
find_file(PROTOZERO_HEADER protozero/pbf_reader.hpp REQUIRED)
pkg_check_modules(Systemd REQUIRED IMPORTED_TARGET libsystemd)
pkg_check_modules(Sodium REQUIRED IMPORTED_TARGET libsodium)

# Each folder may include only those that it USES, and what they use. None can name one further down this list, so there
# is no cycle.
talkaround_add_folder(support USES core platform
    LIBRARIES tomlplusplus::tomlplusplus PkgConfig::Icu PkgConfig::Utf8proc PkgConfig::Sodium "${CSV_LIBRARY}"
              PkgConfig::Workbooks pugixml::pugixml)
# This header has macros with everyday names.
set_source_files_properties(support/sheets/workbook_writer.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(talkaround_support PUBLIC fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
talkaround_bundle_page()
talkaround_build_in(talkaround_support speech/* exercises/*.toml report/* reference/*)

talkaround_add_folder(api USES support audio radio)
talkaround_add_folder(fleet USES support radio_sim sdr LIBRARIES PkgConfig::Sodium PkgConfig::Utf8proc)
talkaround_add_folder(terminal USES api)
talkaround_add_folder(live USES terminal fleet LIBRARIES spdlog::spdlog PkgConfig::Systemd PkgConfig::PatchCodecs
    pugixml::pugixml)
# These have heavy headers, or macros with everyday names, which the rest of their folder is spared.
set_source_files_properties(live/control_socket.cpp live/radio_log.cpp live/patch/rtp_codec.cpp live/patch/udp_port.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
talkaround_add_folder(seat USES live LIBRARIES Boost::headers PkgConfig::Sodium)
talkaround_add_folder(sim USES terminal fleet)
talkaround_add_folder(report USES sim)
talkaround_add_folder(runner USES report LIBRARIES pugixml::pugixml)
target_compile_definitions(talkaround_runner PRIVATE TALKAROUND_VERSION="${PROJECT_VERSION}")
talkaround_add_folder(training USES report seat)
talkaround_add_folder(keeper USES report seat)
talkaround_add_folder(web USES training LIBRARIES Boost::headers OpenSSL::SSL PkgConfig::Qrencode)
# Beast's and OpenSSL's headers are heavy too.
set_source_files_properties(web/certificate.cpp web/server.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
talkaround_add_folder(analyser USES support audio radio)
talkaround_add_folder(gui USES web keeper ui LIBRARIES Qt6::DBus Qt6::Positioning)
add_subdirectory(cli)
