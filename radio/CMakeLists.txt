add_library(talkaround_radio STATIC)
# The simulated medium and the SDR are targets of their own, so the MACs and synchronisation cannot include them.
file(GLOB headers CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.hpp)
talkaround_publish_headers(talkaround_radio ${headers} lan mac phy relay sync)
target_link_libraries(talkaround_radio PUBLIC talkaround_basic talkaround_platform)

add_subdirectory(phy)
add_subdirectory(sync)
add_subdirectory(mac)
add_subdirectory(lan)
add_subdirectory(relay)
add_subdirectory(sim)
add_subdirectory(sdr)

# Pairs of numbers that were stored one by one would be loaded as one vector, which stalls the processor.
target_compile_options(talkaround_radio PRIVATE -fno-tree-slp-vectorize)
target_compile_options(talkaround_radio_sim PRIVATE -fno-tree-slp-vectorize)
