target_sources(talkaround_radio PRIVATE
    coverage.cpp
    hop.cpp
    mesh.cpp
    paths.cpp
    repeater.cpp
)
