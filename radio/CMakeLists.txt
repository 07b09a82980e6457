add_library(talkaround_radio STATIC)
talkaround_publish_headers(talkaround_radio)
target_link_libraries(talkaround_radio PUBLIC talkaround_basic)

add_subdirectory(phy)
add_subdirectory(sync)
add_subdirectory(medium)
add_subdirectory(medium/sdr)
add_subdirectory(mac)
add_subdirectory(lan)
add_subdirectory(relay)

# Pairs of numbers that were stored one by one would be loaded as one vector, which stalls the processor.
target_compile_options(talkaround_radio PRIVATE -fno-tree-slp-vectorize)
