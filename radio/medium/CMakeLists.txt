target_sources(talkaround_radio PRIVATE site.cpp)
target_sources(talkaround_signal PRIVATE
    fading.cpp loopback.cpp model_beacons.cpp model_medium.cpp model_sensing.cpp overlap.cpp white_noise.cpp)
add_subdirectory(driver)
