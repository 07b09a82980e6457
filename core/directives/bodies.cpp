#include "core/directives/bodies.hpp"

#include <algorithm>

#include "core/basic/overloaded.hpp"
#include "core/fleet/certificate.hpp"
#include "core/fleet/wire_fields.hpp"

namespace talkaround {
namespace {

using directive::Body;

template <class... Small>
void append_bytes(Bytes& out, Small... values) {
    (out.push_back(static_cast<std::uint8_t>(values)), ...);
}

void append_texts(Bytes& out, const directive::Texts& texts) {
    append_number(out, texts.size(), 1);
    for (const std::string& text : texts) {
        append_short_text(out, text);
    }
}

directive::Texts read_texts(ByteReader& in) {
    directive::Texts texts(in.number<std::size_t>(1));
    std::ranges::generate(texts, [&] { return read_short_text(in); });
    return texts;
}

void append_settings(Bytes& out, const directive::MemberSettings& member) {
    append_certificate(out, member.certificate);
    for (const Scan scan : member.scans) {
        append_bytes(out, scan);
    }
    const Reach& reach = member.reach;
    append_bytes(out, member.hear ? static_cast<int>(*member.hear) + 1 : 0, member.answer, reach.relay, reach.gateway,
                 reach.scope, reach.indirect);
    append_ids(out, reach.serves, 1);
    // Earlier releases refuse a directive with this byte, so it is left out where it would change nothing.
    if (!member.may_patch) {
        append_bytes(out, member.may_patch);
    }
}

std::optional<Body> read_settings(ByteReader& in, Layer2Id subject) {
    auto certificate = read_certificate(in);
    if (!certificate || certificate->id != subject) {
        return std::nullopt;
    }
    directive::MemberSettings member{*certificate, std::vector<Scan>(certificate->groups.size())};
    std::ranges::generate(member.scans, [&] { return in.number<Scan>(); });
    if (const int hear = in.number<int>(1); hear > 0) {
        member.hear = static_cast<Hear>(hear - 1);
    }
    member.answer = in.number<AnswerMode>();
    member.reach = {.relay = in.number<bool>(), .gateway = in.number<bool>(), .scope = in.number<WorkScope>()};
    member.reach.indirect = in.number<bool>();
    member.reach.serves = read_ids(in, 1);
    member.may_patch = in.rest().empty() || in.number<bool>();

    const bool sound = std::ranges::max(member.scans) <= Scan::priority && member.hear <= Hear::both &&
                       member.answer <= AnswerMode::manual && member.reach.scope <= WorkScope::both &&
                       member.reach.serves.size() <= Reach::most_served;
    return sound ? std::optional<Body>{std::move(member)} : std::nullopt;
}

void append_fleet_rules(Bytes& out, const directive::FleetRules& rules) {
    const auto& [calls, fireground] = rules;
    append_rules(out, calls.floor);
    for (const Duration time :
         {calls.ring_time, calls.hang_time, fireground.hot_microphone, fireground.roll_call_interval}) {
        append_time(out, time);
    }
    append_bytes(out, fireground.silent_mutes_alarm, fireground.record_incident);
    append_texts(out, fireground.statuses);
}

std::optional<Body> read_fleet_rules(ByteReader& in) {
    const auto floor = read_signed_rules(in);
    if (!floor) {
        return std::nullopt;
    }
    directive::FleetRules rules{{*floor, read_milliseconds(in), read_milliseconds(in)},
                                {.hot_microphone = read_milliseconds(in), .roll_call_interval = read_milliseconds(in)}};
    rules.fireground.silent_mutes_alarm = in.number<bool>();
    rules.fireground.record_incident = in.number<bool>();
    rules.fireground.statuses = read_texts(in);
    return rules;
}

std::optional<Body> read_group(ByteReader& in, Layer2Id subject) {
    Group group{read_short_text(in), read_short_text(in), subject};
    const auto rules = read_signed_rules(in);
    if (!rules || group.name.empty() || group.app_id.size() > longest_app_id) {
        return std::nullopt;
    }
    group.rules = *rules;
    return group;
}

std::optional<Body> read_consent(ByteReader& in) {
    directive::Consent consent{in.number<directive::Consent::State>(), in.number<Layer2Id>(layer2_id_size)};
    in.fill(consent.host.signing);
    in.fill(consent.host.agreement);
    return consent.state <= directive::Consent::State::withdrawn ? std::optional<Body>{consent} : std::nullopt;
}

std::optional<Body> read_keys(ByteReader& in, Layer2Id subject) {
    const auto message = decode_key_message(in.take(in.rest().size()));
    const auto* grant = message ? std::get_if<key_message::Grant>(&*message) : nullptr;
    return grant != nullptr && grant->rotation.group == subject ? std::optional<Body>{*grant} : std::nullopt;
}

std::optional<Body> read_body(Directive::Slot slot, ByteReader& in) {
    using enum Directive::Kind;
    switch (slot.kind) {
        case standing:
        case obedience: {
            const directive::Status status{in.number<Standing>()};
            return status.standing <= Standing::wiped ? std::optional<Body>{status} : std::nullopt;
        }
        case consent:
            return read_consent(in);
        case member:
            return read_settings(in, slot.subject);
        case group:
            return read_group(in, slot.subject);
        case rules:
            return read_fleet_rules(in);
        case texts:
            return read_texts(in);
        case keys:
            return read_keys(in, slot.subject);
    }
    return std::nullopt;
}

}  // namespace

Bytes encode_body(const Body& body) {
    Bytes out;
    std::visit(Overloaded{
                   [&](directive::Status status) { append_bytes(out, status.standing); },
                   [&](const directive::Consent& consent) {
                       append_bytes(out, consent.state);
                       append_id(out, consent.group);
                       append(out, consent.host.signing);
                       append(out, consent.host.agreement);
                   },
                   [&](const directive::MemberSettings& member) { append_settings(out, member); },
                   [&](const Group& group) {
                       append_short_text(out, group.name);
                       append_short_text(out, group.app_id);
                       append_rules(out, group.rules);
                   },
                   [&](const directive::FleetRules& rules) { append_fleet_rules(out, rules); },
                   [&](const directive::Texts& texts) { append_texts(out, texts); },
                   [&](const key_message::Grant& grant) { out = encode_key_message(grant); },
               },
               body);
    return out;
}

std::optional<Body> decode_body(const Directive& directive) {
    ByteReader in(directive.body);
    auto body = read_body(directive.slot, in);
    return in.overrun() || !in.rest().empty() ? std::nullopt : body;
}

Standing standing_of(const Directives& directives, Layer2Id member) {
    return body_in<directive::Status>(directives, {Directive::Kind::standing, member})
        .value_or(directive::Status{})
        .standing;
}

bool has_obeyed(const Directives& directives, Layer2Id member) {
    const Directive* order = directive_in(directives, {Directive::Kind::standing, member});
    const Directive* answer = directive_in(directives, {Directive::Kind::obedience, member});
    return order != nullptr && answer != nullptr && order->serial == answer->serial && order->body == answer->body;
}

}  // namespace talkaround
