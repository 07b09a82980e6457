<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.talkaround.talkaround</id>
  <name>Talkaround</name>
  <summary>Push-to-talk that works with no network</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <description>
    <p>
      Radios share the floor, keys, voice and messages directly or through relays, over Wi-Fi, a mesh or an SDR.
      Trainers can run tabletop exercises with no radio hardware, and scenarios prove the floor rules repeatably.
    </p>
    <p>It has not run on radio hardware and is not certified. Do not rely on it for safety.</p>
  </description>
  <launchable type="desktop-id">talkaround.desktop</launchable>
  <provides>
    <binary>talkaround</binary>
  </provides>
  <supports>
    <control>touch</control>
    <control>pointing</control>
    <control>keyboard</control>
  </supports>
  <content_rating type="oars-1.1">
    <content_attribute id="social-chat">intense</content_attribute>
    <content_attribute id="social-audio">intense</content_attribute>
    <content_attribute id="social-location">intense</content_attribute>
  </content_rating>
</component>
