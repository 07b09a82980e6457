find_package(Qt6 6.4 REQUIRED COMPONENTS Quick GLOBAL)

set(screens
    qml/ActionButton.qml
    qml/BurstRow.qml
    qml/Caption.qml
    qml/CrewButton.qml
    qml/DemoPanel.qml
    qml/DemoScreen.qml
    qml/FloorCard.qml
    qml/FloorLook.qml
    qml/GroupHeader.qml
    qml/HandsetWindow.qml
    qml/Icon.qml
    qml/Icons.qml
    qml/LinkLook.qml
    qml/LivePanel.qml
    qml/LiveScreen.qml
    qml/PttButton.qml
    qml/SoundNotice.qml
    qml/Theme.qml
    qml/TouchButton.qml)
foreach(file IN LISTS screens)
    get_filename_component(name "${file}" NAME)
    set_source_files_properties("${file}" PROPERTIES QT_RESOURCE_ALIAS "${name}")
endforeach()
set_source_files_properties(qml/Icons.qml qml/Theme.qml PROPERTIES QT_QML_SINGLETON_TYPE TRUE)

add_library(talkaround_ui STATIC)
set_target_properties(talkaround_ui PROPERTIES AUTOMOC ON)
# Compiling the QML ahead of time would cost a translation unit for each file.
qt_add_qml_module(talkaround_ui
    URI Talkaround
    VERSION 1.0
    RESOURCE_PREFIX /qt/qml
    OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/qml/Talkaround"
    NO_PLUGIN NO_CACHEGEN NO_LINT
    DEPENDENCIES QtQuick
    QML_FILES ${screens}
    SOURCES
        demo_model.cpp demo_model.hpp
        handset_model.cpp handset_model.hpp
        live_model.cpp live_model.hpp
        ptt_inputs.cpp ptt_inputs.hpp
        radio_model.cpp radio_model.hpp
        screen.cpp screen.hpp)
talkaround_publish_headers(talkaround_ui)
# The generated type registration includes the headers by their bare names.
target_include_directories(talkaround_ui PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(talkaround_ui PUBLIC QT_NO_KEYWORDS)
target_link_libraries(talkaround_ui PUBLIC talkaround_core Qt6::Quick)
