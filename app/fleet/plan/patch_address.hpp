#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "app/support/key_form.hpp"
#include "core/basic/time.hpp"

// Where a patch leads, as `--patch` and a fleet file write it: see docs/guides/patches.md.

namespace talkaround::app {

enum class PatchKind : std::uint8_t { rtp, sound, cot };
enum class RtpCodec : std::uint8_t { pcmu, pcma, opus };
enum class CarrierPin : std::uint8_t { cts, dcd, dsr };

template <>
inline constexpr auto words_for<PatchKind> = word_list("rtp", "sound", "cot");
template <>
inline constexpr auto words_for<RtpCodec> = word_list("pcmu", "pcma", "opus");
template <>
inline constexpr auto words_for<CarrierPin> = word_list("cts", "dcd", "dsr");

inline constexpr std::size_t most_patches = 8;  ///< Of one radio.

struct UdpAddress {
    std::uint32_t ipv4 = 0;  ///< In host order.
    std::uint16_t port = 0;
    std::uint16_t local_port = 0;
    std::string interface;  ///< Empty for the one that the system routes by.
    int ttl = 1;

    bool is_multicast() const { return ipv4 >> 28U == 0xE; }
};

struct VoiceDetection {
    double threshold_db = -50;  ///< Of full scale. Nothing softer is speech.
    Duration hang = 600ms;      ///< Silence for this long ends a burst.
};

/// A donor radio is one of the other system's radios, on a cable to a sound card and a serial port.
struct DonorCable {
    std::string card;
    std::string serial_port;  ///< Empty if the donor keys itself by VOX.
    std::optional<CarrierPin> carrier;
    bool carrier_inverted = false;
    Duration lead = 250ms;  ///< From PTT to the first sound.
};

struct PatchAddress {
    std::string text;
    PatchKind kind = PatchKind::rtp;
    UdpAddress udp;
    RtpCodec codec = RtpCodec::pcmu;
    int payload_type = 0;
    VoiceDetection detection;
    DonorCable cable;
};

/// A patch as it is asked for: GROUP=ADDRESS.
struct PatchPlan {
    std::string group;
    PatchAddress address;
};

/// What may follow the question mark.
KeyForms patch_options(PatchKind kind);

// These throw std::runtime_error, with what was found and what would be right.
PatchAddress read_patch_address(std::string_view text);
PatchPlan read_patch(std::string_view text);
void require_own_input(const PatchAddress& address, std::span<const PatchAddress> others);

}  // namespace talkaround::app
