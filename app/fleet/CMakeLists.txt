target_sources(talkaround_app PRIVATE
    authority.cpp
    editing.cpp
    enrolment.cpp
    files.cpp
    fleet_text.cpp
    id_pool.cpp
    importing.cpp
    issuing.cpp
    listing.cpp
    locked_bytes.cpp
    locked_secrets.cpp
    passphrase.cpp
    profile_file.cpp
    profile_format.cpp
    record.cpp
    rekeying.cpp
    transaction.cpp
    vault.cpp
    workspace.cpp
)
pkg_check_modules(Sodium REQUIRED IMPORTED_TARGET libsodium)
target_link_libraries(talkaround_app PRIVATE PkgConfig::Sodium)
