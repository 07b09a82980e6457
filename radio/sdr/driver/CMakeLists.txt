pkg_check_modules(SOAPYSDR REQUIRED IMPORTED_TARGET SoapySDR)

add_library(talkaround_soapy MODULE
    air.cpp faults.cpp front_panel.cpp hardware_clock.cpp lane.cpp loopback_device.cpp module.cpp options.cpp
    receiver.cpp transmitter.cpp)
talkaround_publish_headers(talkaround_soapy)
target_link_libraries(talkaround_soapy PRIVATE talkaround_radio_sim PkgConfig::SOAPYSDR fmt::fmt)
# The loops that clip samples vectorise only if comparisons cannot trap.
target_compile_options(talkaround_soapy PRIVATE -fno-trapping-math $<$<CONFIG:Release>:-O3>)
# The program that loads the module has its own copy of the radio library.
target_link_options(talkaround_soapy PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(talkaround_soapy PROPERTIES
    OUTPUT_NAME talkaroundLoopback
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/soapy"
    CXX_VISIBILITY_PRESET hidden)
# The receiver sees only integers and checked settings, so it can clip with the processor's minimum and maximum.
set_source_files_properties(receiver.cpp PROPERTIES COMPILE_OPTIONS "-ffinite-math-only;-fno-signed-zeros")
