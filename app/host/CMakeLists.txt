target_sources(talkaround_app PRIVATE
    connection.cpp
    desk.cpp
    director.cpp
    discovery.cpp
    door.cpp
    headless_host.cpp
    host.cpp
    key_exchange.cpp
    live_host.cpp
    messages.cpp
    seat.cpp
    seat_ledger.cpp
    seat_medium.cpp
    visit.cpp
)
