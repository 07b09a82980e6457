target_sources(talkaround_app PRIVATE
    acoustics.cpp
    burst_log.cpp
    command_line.cpp
    doctor.cpp
    handset.cpp
    headless.cpp
    inbox_folder.cpp
    live_radio.cpp
    profile_keeper.cpp
    radio_call.cpp
    signals.cpp
    sound_keeper.cpp
    standard_streams.cpp
    tone_cues.cpp
    lan_findings.cpp
    lan_medium.cpp
    sdr_findings.cpp
    sdr_medium.cpp
    sdr_real_time.cpp
)
target_link_libraries(talkaround_app PRIVATE talkaround_sdr)
