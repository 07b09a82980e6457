target_sources(talkaround_app PRIVATE
)
