#include "app/analyser/message_listing.hpp"

#include <vector>

#include <fmt/format.h>

#include "core/basic/overloaded.hpp"
#include "radio/mac/sl_sch.hpp"

namespace talkaround::app {

using namespace radio;

namespace {

std::uint32_t number(Layer2Id id) {
    return static_cast<std::uint32_t>(id);
}

std::string_view kind_of(Address address) {
    return address.kind == Address::Kind::group ? "group" : "unit";
}

std::string list_of(const ChannelSet& channels) {
    std::vector<std::size_t> indices;
    for (std::size_t index = 0; index < channels.size(); ++index) {
        if (channels[index]) {
            indices.push_back(index);
        }
    }
    return fmt::format("[{}]", fmt::join(indices, ", "));
}

std::string summary(Precedence precedence) {
    return fmt::format("urgency {}{}", precedence.urgency, precedence.overriding ? ", overriding" : "");
}

std::string summary(const Request& request) {
    return fmt::format("to {} ({} {:06x}), from {:06x}, {}, {} {}", sci_destination(request.destination),
                       kind_of(request.destination), number(request.destination.id), number(request.source),
                       summary(request.precedence), request.yield ? "Yield-Request for" : "asks for",
                       list_of(request.table));
}

std::string summary(const Response& response) {
    std::string text = fmt::format("from {:06x}, grants {:06x} {}", number(response.source), number(response.requester),
                                   list_of(response.grant));
    if (response.rivals > 0) {
        text += fmt::format(", {} more for {} at {}", response.rivals, list_of(response.contending),
                            summary(response.best_rival));
    }
    return text;
}

std::string summary(const Presence& presence) {
    std::string text = fmt::format("from {:06x}", number(presence.source));
    if (const auto& lineage = presence.lineage) {
        text += fmt::format(", sync id {}, hops {}", static_cast<int>(lineage->source), lineage->hops);
    }
    if (presence.errand == Presence::Errand::timing_request) {
        text += fmt::format(", asks {:06x} to time probe {}", number(presence.other), presence.code);
    } else if (presence.errand == Presence::Errand::timing_answer) {
        text += fmt::format(", probe {} of {:06x} came at {:+} ns", presence.code, number(presence.other),
                            presence.delay.count());
    }
    return text;
}

std::string summary(const BulkNotice& notice) {
    return fmt::format("to {} ({} {:06x}), from {:06x}, bulk in {}: {} PRB, MCS {}, sent {} times",
                       sci_destination(notice.destination), kind_of(notice.destination), number(notice.destination.id),
                       number(notice.source), list_of(notice.channels()), notice.rate.prbs, notice.rate.mcs,
                       notice.rate.repeats);
}

std::string summary(const LinkNotice& notice) {
    return fmt::format("to {} ({} {:06x}), from {:06x}, {}, holds {}", sci_destination(notice.destination),
                       kind_of(notice.destination), number(notice.destination.id), number(notice.source),
                       summary(notice.precedence), list_of(notice.holding.channels()));
}

std::string summary(const ClearRequest& request) {
    return fmt::format("from {:06x}, cannot hear {:06x} in {}, {}, {}", number(request.source),
                       number(request.far_sender), list_of(request.holding.channels()), summary(request.precedence),
                       request.advised_slot ? fmt::format("advises slot {}", *request.advised_slot)
                                            : fmt::format("clears senders over {:.0f} dB", request.loudest.value));
}

std::string fields(const LinkNotice& notice) {
    return fmt::format(R"("source_id": {}, "destination_id": {}, "destination_kind": "{}", "destination": {}, )"
                       R"("urgency": {}, "overriding": {}, "channels": {})",
                       number(notice.source), number(notice.destination.id), kind_of(notice.destination),
                       sci_destination(notice.destination), notice.precedence.urgency, notice.precedence.overriding,
                       list_of(notice.holding.channels()));
}

std::string fields(const ClearRequest& request) {
    return fmt::format(R"("source_id": {}, "far_sender_id": {}, "urgency": {}, "overriding": {}, "channels": {}, {})",
                       number(request.source), number(request.far_sender), request.precedence.urgency,
                       request.precedence.overriding, list_of(request.holding.channels()),
                       request.advised_slot ? fmt::format(R"("advised_slot": {})", *request.advised_slot)
                                            : fmt::format(R"("loudest_db": {:.0f})", request.loudest.value));
}

std::string fields(const BulkNotice& notice) {
    return fmt::format(R"("source_id": {}, "destination_id": {}, "destination_kind": "{}", "destination": {}, )"
                       R"("channels": {}, "prb_count": {}, "mcs": {}, "repeats": {})",
                       number(notice.source), number(notice.destination.id), kind_of(notice.destination),
                       sci_destination(notice.destination), list_of(notice.channels()), notice.rate.prbs,
                       notice.rate.mcs, notice.rate.repeats);
}

std::string fields(const Request& request) {
    return fmt::format(R"("source_id": {}, "destination_id": {}, "destination_kind": "{}", "destination": {}, )"
                       R"("urgency": {}, "overriding": {}, "yield": {}, "channels": {})",
                       number(request.source), number(request.destination.id), kind_of(request.destination),
                       sci_destination(request.destination), request.precedence.urgency, request.precedence.overriding,
                       request.yield, list_of(request.table));
}

std::string fields(const Response& response) {
    return fmt::format(R"("source_id": {}, "requester_id": {}, "channels": {}, "contending": {}, "rivals": {}, )"
                       R"("rival_urgency": {}, "rival_overriding": {})",
                       number(response.source), number(response.requester), list_of(response.grant),
                       list_of(response.contending), response.rivals, response.best_rival.urgency,
                       response.best_rival.overriding);
}

std::string fields(const Presence& presence) {
    std::string text = fmt::format(R"("source_id": {})", number(presence.source));
    if (const auto& lineage = presence.lineage) {
        text += fmt::format(R"(, "sync_id": {}, "hops": {})", static_cast<int>(lineage->source), lineage->hops);
    }
    const bool answers = presence.errand == Presence::Errand::timing_answer;
    if (presence.errand != Presence::Errand::none) {
        text += fmt::format(R"(, "errand": "{}", "other_id": {}, "code": {})",
                            answers ? "timing_answer" : "timing_request", number(presence.other), presence.code);
    }
    if (answers) {
        text += fmt::format(R"(, "delay_ns": {})", presence.delay.count());
    }
    return text;
}

}  // namespace

std::string_view message_channel(const FrameMessage& message) {
    return std::visit(Overloaded{[](const Request&) { return "lreq"; }, [](const Response&) { return "lrsp"; },
                                 [](const Presence&) { return "beacon"; }, [](const BulkNotice&) { return "bulk"; },
                                 [](const LinkNotice&) { return "link"; }, [](const ClearRequest&) { return "clear"; }},
                      message.body);
}

std::string message_summary(const FrameMessage& message) {
    return std::visit([](const auto& body) { return summary(body); }, message.body);
}

std::string message_fields(const FrameMessage& message) {
    return fmt::format(R"("control_channel": {}, {})", message.channel,
                       std::visit([](const auto& body) { return fields(body); }, message.body));
}

}  // namespace talkaround::app
