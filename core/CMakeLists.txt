add_subdirectory(basic)

find_package(OpenSSL 3 REQUIRED COMPONENTS Crypto)
pkg_check_modules(Sodium REQUIRED IMPORTED_TARGET GLOBAL libsodium)

add_library(talkaround_core STATIC
    station.cpp
    station_data.cpp
    station_fleet.cpp
    station_keys.cpp
    station_listening.cpp
    station_patch.cpp
    station_range.cpp
    aid/foreign_members.cpp
    aid/incident_groups.cpp
    aid/pairing.cpp
    call/channel.cpp
    call/emergency_watch.cpp
    call/payload.cpp
    call/presenter.cpp
    call/private_call.cpp
    call/range_policy.cpp
    call/speech_recorder.cpp
    data/alert_table.cpp
    data/closures.cpp
    data/data_service.cpp
    data/inbox.cpp
    data/messages.cpp
    data/order_sender.cpp
    data/order_table.cpp
    data/patch_table.cpp
    data/presence_sender.cpp
    data/presence_table.cpp
    data/transfer.cpp
    directives/bodies.cpp
    directives/directive_gossip.cpp
    directives/fleet_messages.cpp
    directives/fleet_service.cpp
    directives/reprovisioning.cpp
    fleet/certificate.cpp
    fleet/charter.cpp
    fleet/directive.cpp
    fleet/directory.cpp
    floor/floor.cpp
    floor/floor_queueing.cpp
    floor/floor_talking.cpp
    floor/queue.cpp
    floor/referee.cpp
    floor/talkers.cpp
    floor/wire.cpp
    keys/introductions.cpp
    keys/key_gossip.cpp
    keys/key_messages.cpp
    keys/key_ring.cpp
    keys/key_service.cpp
    keys/rotation.cpp
    keys/stale_sessions.cpp
    security/envelope.cpp
    security/opener.cpp
    security/primitives.cpp
    security/sealer.cpp
    security/secret.cpp
    security/session_clock.cpp
)
talkaround_publish_headers(talkaround_core)
target_link_libraries(talkaround_core PUBLIC talkaround_basic PRIVATE OpenSSL::Crypto PkgConfig::Sodium)
