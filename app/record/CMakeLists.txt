target_sources(talkaround_app PRIVATE
    chronicle.cpp
    ics309.cpp
    journal.cpp
    journal_writer.cpp
    phrases.cpp
    report.cpp
    report_plots.cpp
    retelling.cpp
    witness.cpp
)
