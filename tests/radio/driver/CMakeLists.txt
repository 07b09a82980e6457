pkg_check_modules(SOAPYSDR REQUIRED IMPORTED_TARGET SoapySDR)

talkaround_add_tests(talkaround_driver_tests SOURCES air_test.cpp quirks_test.cpp LIBRARIES PkgConfig::SOAPYSDR)
target_compile_definitions(talkaround_driver_tests PRIVATE LOOPBACK_MODULE="$<TARGET_FILE:talkaround_soapy>")
add_dependencies(talkaround_driver_tests talkaround_soapy)
