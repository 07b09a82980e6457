target_sources(talkaround_app PRIVATE
    lan_findings.cpp
    lan_medium.cpp
)
