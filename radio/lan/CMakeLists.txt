target_sources(talkaround_radio PRIVATE
    datagram.cpp
    interfaces.cpp
    lan_link.cpp
    multicast_socket.cpp
    network.cpp
    outbox.cpp
    protocol.cpp
    receipts.cpp
    reception.cpp
    survey.cpp
)
