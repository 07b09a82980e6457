# What `cmake --install` installs, and the Debian package that `./dev package` makes of it.
include(GNUInstallDirs)

set(data "${CMAKE_INSTALL_DATADIR}")
set(docs "${data}/doc/talkaround")
set(resources "${PROJECT_SOURCE_DIR}/resources")

# install_compressed(SOURCE NAME FOLDER)
function(install_compressed source name folder)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}")
    execute_process(COMMAND gzip -9nc "${source}" OUTPUT_FILE "${CMAKE_CURRENT_BINARY_DIR}/${name}.gz"
                    COMMAND_ERROR_IS_FATAL ANY)
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/${name}.gz" DESTINATION "${folder}")
endfunction()

install(TARGETS talkaround)
install(TARGETS talkaround_soapy LIBRARY DESTINATION "lib/${CMAKE_LIBRARY_ARCHITECTURE}/SoapySDR/modules0.8")
install(FILES talkaround.desktop talkaround-exercise.desktop talkaround-fleet.desktop
        DESTINATION "${data}/applications")
install(FILES "${resources}/icons/talkaround.svg" DESTINATION "${data}/icons/hicolor/scalable/apps")
install(FILES org.talkaround.talkaround.metainfo.xml DESTINATION "${data}/metainfo")
install(FILES talkaround.bash RENAME talkaround DESTINATION "${data}/bash-completion/completions")
install_compressed("${CMAKE_CURRENT_SOURCE_DIR}/talkaround.1" talkaround.1 "${CMAKE_INSTALL_MANDIR}/man1")
install(DIRECTORY "${resources}/exercises" "${resources}/fleets" "${resources}/scenarios" "${resources}/speech"
        DESTINATION "${data}/talkaround")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" DESTINATION "${docs}")
install(FILES "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/CHANGELOG.md" copyright DESTINATION "${docs}")

# The unit names the program by its whole path, which is known only when it is installed.
install(CODE "
    set(CMAKE_INSTALL_FULL_BINDIR \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_BINDIR}\")
    configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/talkaround-relay.service.in\"
                   \"${CMAKE_CURRENT_BINARY_DIR}/talkaround-relay.service\" @ONLY)")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/talkaround-relay.service" DESTINATION lib/systemd/system)
# The pages link to examples as they lie in the source.
file(CREATE_LINK ../../talkaround "${CMAKE_CURRENT_BINARY_DIR}/resources" SYMBOLIC)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/resources" DESTINATION "${docs}")

set(TALKAROUND_MAINTAINER "Talkaround packager <packager@example.org>" CACHE STRING "Who answers for the package")

# Debian requires one.
string(TIMESTAMP today "%a, %d %b %Y 00:00:00 +0000" UTC)
file(CONFIGURE OUTPUT changelog CONTENT
     "talkaround (${PROJECT_VERSION}) bookworm; urgency=medium\n\n  * Built from the source tree.\n\n -- ${TALKAROUND_MAINTAINER}  ${today}\n")
install_compressed("${CMAKE_CURRENT_BINARY_DIR}/changelog" changelog "${docs}")

# Libraries are found from the program. Plugins and QML modules are the list's [run] section.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS debian-packages.txt)
file(READ debian-packages.txt packages)
string(REGEX REPLACE ".*\n\\[run\\]\n([^[]*[a-z0-9])\n+\\[.*" "\\1" packages "${packages}")
string(REPLACE "\n" ", " CPACK_DEBIAN_PACKAGE_DEPENDS "${packages}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME talkaround)
set(CPACK_PACKAGE_CONTACT "${TALKAROUND_MAINTAINER}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "push-to-talk that works with no network")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Radios share the floor, keys, voice and messages directly or through relays,
over Wi-Fi, a mesh or an SDR. It includes the responder's app, a console for
tabletop exercises, and a runner of repeatable scenarios.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION comm)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "soapysdr-module-all, geoclue-2.0")
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_STRIP_FILES ON)
include(CPack)
