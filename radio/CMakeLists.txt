add_library(talkaround_radio STATIC)
talkaround_publish_headers(talkaround_radio)
target_link_libraries(talkaround_radio PUBLIC talkaround_basic)

add_subdirectory(phy)
add_subdirectory(sync)
add_subdirectory(medium)
add_subdirectory(medium/sdr)
add_subdirectory(mac)
