target_sources(talkaround_app PRIVATE
    sdr_findings.cpp
    sdr_medium.cpp
    sdr_real_time.cpp
)
target_link_libraries(talkaround_app PRIVATE talkaround_sdr)
