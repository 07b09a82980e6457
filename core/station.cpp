#include "core/station.hpp"

#include <algorithm>
#include <utility>

namespace talkaround {
namespace {

// Longer than a talker at long range may go unheard before it has vanished.
constexpr Duration long_range_memory = 3s;

DenyReason deny_reason(CallEndReason reason) {
    switch (reason) {
        case CallEndReason::no_answer:
            return DenyReason::no_answer;
        case CallEndReason::busy:
            return DenyReason::busy;
        case CallEndReason::rejected:
            return DenyReason::rejected;
        case CallEndReason::no_resources:
            return DenyReason::no_resources;
        default:
            return DenyReason::call_ended;
    }
}

}  // namespace

Station::Station(Profile profile, LinkTiming link, SessionSource sessions, Random random, Entropy entropy)
    : profile_(std::move(profile)),
      link_(link),
      sessions_(std::move(sessions)),
      random_(random),
      keys_(profile_, std::move(entropy), random.fork("keys")),
      fleet_(
          keys_, [this] { return sessions_.today(); }, random.fork("fleet")),
      data_(profile_, link, random.fork("data")),
      call_(profile_.private_calls, profile_.answer, link, random.fork("calls")),
      presenter_(*profile_.directory) {
    resume_replay_state();
    for (const Membership& membership : profile_.memberships) {
        open_.push_back(&channel_of(membership));
    }
}

Channel& Station::add_channel(const Audience& audience, Address address, const MasterKey& key, FloorSettings settings) {
    settings.directory = profile_.directory.get();
    settings.self = profile_.self;
    settings.link = link_;
    settings.first_ticket = Ticket{(channels_.size() + 1) << 40U};
    Floor floor(std::move(settings), random_.fork(channels_.size()));
    const SessionSource sessions = [this] { return sessions_.next(); };
    return channels_.try_emplace(address, profile_, audience, address, key, sessions, std::move(floor), drops_)
        .first->second;
}

Channel* Station::channel_for(const Audience& audience) {
    if (audience.kind == Audience::Kind::peer) {
        return channel_to(profile_.directory->find(audience.name));
    }
    const auto found = std::ranges::find(open_, audience, &Channel::audience);
    return found == open_.end() ? nullptr : *found;
}

Channel* Station::channel_to(const Member* peer) {
    if (peer == nullptr || peer->id == profile_.self || !in_service() || profile_.directory->is_shut_out(peer->id) ||
        peer->is_foreign()) {
        return nullptr;
    }
    const Address address = Address::unit(peer->id);
    if (const auto found = channels_.find(address); found != channels_.end()) {
        return &found->second;
    }
    const auto key = pairwise_key(profile_.identity, peer->keys);
    peer_keys_[peer->id] = peer->keys;
    const FloorSettings settings{.rules = profile_.private_calls.floor};
    return key ? &add_channel({Audience::Kind::peer, peer->name}, address, *key, settings) : nullptr;
}

// The one whose floor this radio has, asks for or waits for.
Channel* Station::active_channel() {
    const auto found = std::ranges::find_if(open_, [](const Channel* channel) { return !channel->floor().idle(); });
    return found == open_.end() ? nullptr : *found;
}

bool Station::talking_to_group() const {
    const auto groups = std::span{open_}.first(profile_.memberships.size());
    return std::ranges::any_of(groups, [](const Channel* channel) { return channel->floor().talking(); });
}

// Groups that are not scanned too: listening first needs their floors' state from the moment they are selected.
std::vector<Address> Station::destinations() const {
    std::vector<Address> addresses{Address::unit(profile_.self)};
    for (const Membership& membership : profile_.memberships) {
        addresses.push_back(Address::group(membership.group.id));
    }
    for (const Address address : fleet_.destinations()) {
        if (std::ranges::count(addresses, address) == 0) {
            addresses.push_back(address);
        }
    }
    return addresses;
}

void Station::handle(const Command& command, Instant now) {
    std::visit([&](const auto& one) { on(one, now); }, command);
    settle(now);
}

void Station::on(const command::Press& press, Instant now) {
    if (hold_) {
        return;
    }
    const Audience audience = press.audience.value_or(open_[selected_]->audience());
    Channel* const channel = channel_for(audience);
    const Rights rights = profile_.rights_in(channel != nullptr ? channel->address().id : Layer2Id{});
    hold_ = {channel, audience, {press.urgency, press.broadcast, rights.priority, press.patched}};
    output_.events.push_back({now, profile_.member().name, audience,
                              event::Pressed{press.urgency, press.patched ? std::optional{true} : std::nullopt}});
    if (const auto reason = objection_to(press, *hold_, now)) {
        hold_->stage = Hold::Stage::refused;
        output_.events.push_back({now, profile_.member().name, audience, event::Denied{*reason}});
    }
}

std::optional<DenyReason> Station::objection_to(const command::Press& press, const Hold& hold, Instant now) const {
    const Rights rights = profile_.rights_in(hold.channel != nullptr ? hold.channel->address().id : Layer2Id{});
    if (rights.receive_only) {
        return DenyReason::receive_only;
    }
    if (hold.channel == nullptr || !in_service() || !rights.allow(hold.rank)) {
        return DenyReason::not_authorised;
    }
    if (!hold.channel->has_key()) {
        return DenyReason::no_key;
    }
    if (!press.link_up) {
        return DenyReason::no_link;
    }
    if (hold.audience.kind == Audience::Kind::peer && press.urgency == Urgency::normal &&
        commander_on_air() != nullptr) {
        return DenyReason::floor_taken;
    }
    // A press for anybody else would end the private call, and with it the peer's mayday.
    const Talker* peer = open_.size() > profile_.memberships.size() && open_.back() != hold.channel
                             ? open_.back()->floor().talkers().best()
                             : nullptr;
    if (peer != nullptr && peer->claim.rank.urgency == Urgency::emergency && hold.rank.urgency != Urgency::emergency) {
        return DenyReason::floor_taken;
    }
    // The floor would say so too, but only after a private call had been set up.
    if (hold.channel->floor().locks_out(hold.rank, now)) {
        return DenyReason::lockout;
    }
    return press.microphone_live ? std::nullopt : std::optional{DenyReason::no_microphone};
}

void Station::on(const command::Release& /*release*/, Instant now) {
    if (const auto hold = std::exchange(hold_, std::nullopt)) {
        output_.events.push_back({now, profile_.member().name, hold->audience, event::Released{}});
        if (hold->stage == Hold::Stage::at_floor) {
            hold->channel->floor().release(now);
        }
    }
}

void Station::on(const command::Select& select, Instant now) {
    const auto found = std::ranges::find(open_, Audience{Audience::Kind::group, select.group}, &Channel::audience);
    if (found != open_.end()) {
        selected_ = found - open_.begin();
        (*found)->tell(event::Selected{}, now, output_);
    }
}

void Station::on(const command::SetScan& set, Instant /*now*/) {
    for (Membership& membership : profile_.memberships) {
        if (membership.group.name == set.group) {
            membership.scan = set.scan;
            output_.profile_changed = true;
        }
    }
}

void Station::on(const command::Call& call, Instant now) {
    if (Channel* channel = channel_to(profile_.directory->find(call.member))) {
        place_call(*channel, Urgency::normal, now);
    }
}

void Station::on(const command::Answer& /*answer*/, Instant now) {
    call_.answer(now);
}

void Station::on(const command::HangUp& /*hang_up*/, Instant /*now*/) {
    call_.hang_up();
}

void Station::send_voice(const VoiceFrame& frame) {
    if (Channel* channel = active_channel()) {
        channel->send_voice(frame, output_);
    }
}

void Station::finish_voice(Instant now) {
    if (Channel* channel = active_channel()) {
        channel->floor().finish(now);
        settle(now);
    }
}

void Station::receive(const IncomingFrame& frame, Instant now) {
    if (is_fleet_message(frame.payload) && !profile_.identity.empty()) {
        if (const auto refusal = fleet_.receive(frame, now)) {
            ++refusals_.at(static_cast<std::size_t>(*refusal));
        }
        return settle(now);
    }
    const bool about_keys = is_key_message(frame.payload);
    if (about_keys ? !follows_keys() : !in_service()) {
        return;
    }
    if (const auto refusal = about_keys ? keys_.receive(frame, now) : accept(frame, now)) {
        ++refusals_.at(static_cast<std::size_t>(*refusal));
        if (refusal == Refusal::too_old) {
            note_too_old(frame, now);
        } else if (!about_keys) {
            keys_.note_refusal(frame, *refusal, now);
        }
        if (refusal == Refusal::forged || refusal == Refusal::bad_signature) {
            note_forged(frame, now);
        }
        if (refusal == Refusal::beyond_rights ||
            (refusal == Refusal::revoked && profile_.directory->is_stunned(frame.source))) {
            fleet_.doubt(now);
        }
    }
    settle(now);
}

std::optional<Refusal> Station::accept(const IncomingFrame& frame, Instant now) {
    if (profile_.directory->is_shut_out(frame.source)) {
        return Refusal::revoked;
    }
    const bool to_group = frame.destination.kind == Address::Kind::group;
    const Member* sender = to_group ? profile_.directory->find_in(frame.destination.id, frame.source)
                                    : profile_.directory->find(frame.source);
    const auto group = channels_.find(frame.destination);
    Channel* channel = frame.destination == Address::unit(profile_.self) ? channel_to(sender)
                       : to_group && group != channels_.end()            ? &group->second
                                                                         : nullptr;
    if (to_group && sender != nullptr && sender->id == profile_.self && channel != nullptr &&
        channel->is_from_twin(frame, now)) {
        note_twin(*sender, now);
    }
    if (sender == nullptr || sender->id == profile_.self || channel == nullptr) {
        return Refusal::stranger;
    }
    if (traffic_of(frame.payload) == Traffic::data) {
        return accept_data(*channel, frame, *sender, now);
    }
    // Before it is opened, since speech whose SETUP was lost cannot be, and must be held for longer.
    if (frame.long_range) {
        channel->long_range_heard_until = now + long_range_memory;
        follow_range(*channel, now);
    }
    auto payload = channel->open(frame, *sender, now);
    if (!payload) {
        return payload.reason();
    }
    if (channel->saw_twin()) {
        note_twin(*sender, now);
    }
    hear(frame, now);
    // Replay state is stored when a burst or a call begins or ends, rather than at every frame.
    const auto* message = std::get_if<FloorMessage>(&*payload);
    if (message != nullptr ? !std::holds_alternative<message::Taken>(*message)
                           : std::holds_alternative<CallMessage>(*payload)) {
        output_.profile_changed = true;
    }
    if (message != nullptr) {
        return accept_floor_message(*channel, *sender, *message, now);
    }
    if (auto* voice = std::get_if<VoicePacket>(&*payload)) {
        accept_voice(*channel, sender->id, std::move(*voice), now);
    } else if (to_group) {
        return Refusal::malformed;
    } else if (const auto& call = std::get<CallMessage>(*payload);
               call.kind == CallMessage::Kind::invite && call.urgency > sender->rights.highest_urgency) {
        return Refusal::beyond_rights;
    } else {
        accept_call_message(*sender, call, now);
    }
    return std::nullopt;
}

// A radio plays nothing while it talks, so lesser talk on a group must stop for an emergency call.
void Station::accept_call_message(const Member& sender, const CallMessage& message, Instant now) {
    Channel* const active = active_channel();
    const bool overrides = message.kind == CallMessage::Kind::invite && message.urgency == Urgency::emergency &&
                           active != nullptr && active->address().kind == Address::Kind::group &&
                           active->floor().urgency() < Urgency::emergency;
    const bool was_ringing =
        call_.is_with(sender.id) && !call_.connected_peer() && call_.urgency() == Urgency::emergency;
    call_.receive(sender.id, message, talking_to_group() && !overrides, now);
    // One who lets an emergency call ring, and talks on, has been overridden once already.
    if (overrides && !was_ringing && call_.is_with(sender.id)) {
        active->floor().yield_to(sender.name, now);
    }
}

std::optional<Refusal> Station::accept_floor_message(Channel& channel, const Member& sender,
                                                     const FloorMessage& message, Instant now) {
    if (channel.address().kind == Address::Kind::unit && !call_.admit_floor_message(sender.id, message, now)) {
        return std::nullopt;
    }
    if (!channel.floor().receive(sender, message, now)) {
        return Refusal::beyond_rights;
    }
    for (VoicePacket& held : channel.take_held(sender, now)) {
        accept_voice(channel, sender.id, std::move(held), now);
    }
    return std::nullopt;
}

// For every frame that has proved authentic.
void Station::hear(const IncomingFrame& frame, Instant now) {
    output_.profile_changed =
        profile_.directory->note_attending(frame.destination.id, frame.source) || output_.profile_changed;
    data_.hear(frame, now);
}

void Station::accept_voice(Channel& channel, Layer2Id sender, VoicePacket voice, Instant now) {
    if (!channel.floor().receive_voice(sender, voice.burst_tag, now)) {
        return channel.hold(sender, std::move(voice), now);
    }
    settle(now);
    for (VoiceFrame& frame : voice.frames()) {
        emergency_watch_.record(channel, sender, frame);
        play_to_patches(channel, sender, frame);
        presenter_.play(channel, sender, std::move(frame), output_);
    }
}

void Station::progress(FrameProgress progress, Instant now) {
    if (DataService::owns(progress.ticket)) {
        data_.progress(progress, now);
        carry_out_data(now);
    } else if (progress.ticket != Ticket{}) {
        for (Channel* channel : open_) {
            channel->floor().progress(progress, now);
        }
        settle(now);
    }
}

void Station::note_receipt(Address destination, Instant now) {
    if (const auto found = channels_.find(destination); found != channels_.end()) {
        found->second.floor().note_receipt(now);
        settle(now);
    }
}

void Station::lose_link(LinkLoss loss, Instant now) {
    if (const auto found = channels_.find(loss.destination); found != channels_.end()) {
        if (loss.destination.kind == Address::Kind::unit) {
            call_.note_loss(loss.destination.id, loss.carrier_full);
        }
        found->second.floor().lose_link(loss.preempted ? CeaseReason::preempted : CeaseReason::no_resources, now);
        settle(now);
    }
}

void Station::retime(LinkTiming link) {
    link_ = link;
    call_.retime(link);
    data_.retime(link);
    for (auto& [address, channel] : channels_) {
        channel.retime(link, channel.at_long_range());
    }
}

void Station::advance(Instant now) {
    for (Channel* channel : open_) {
        channel->floor().advance(now);
    }
    call_.advance(now);
    if (!profile_.identity.empty() && fleet_.next_deadline() <= now) {
        fleet_.advance(now);
        carry_out_key_changes(now);
    }
    if (follows_keys() && keys_.next_deadline() <= now) {
        keys_.advance(now);
    }
    if (in_service() && data_.next_deadline() <= now) {
        data_.advance(now);
    }
    settle(now);
}

Instant Station::next_deadline() const {
    Instant next = std::min(call_.next_deadline(), in_service() ? data_.next_deadline() : never);
    if (follows_keys()) {
        next = std::min(next, keys_.next_deadline());
    }
    if (!profile_.identity.empty()) {
        next = std::min(next, fleet_.next_deadline());
    }
    for (const Channel* channel : open_) {
        next = std::min({next, channel->floor().next_deadline(),
                         channel->long_range_heard_until > settled_ ? channel->long_range_heard_until : never});
    }
    return next;
}

void Station::power_off(Instant now) {
    hold_.reset();
    end_everything(CeaseReason::power_off, CallEndReason::power_off, now);
    output_.profile_changed = true;
}

// With events, but without a word on the air.
void Station::end_everything(CeaseReason burst, CallEndReason call, Instant now) {
    presenter_.update({}, now, output_);
    emergency_watch_.clear();
    const bool waits = hold_ && (hold_->stage < Hold::Stage::at_floor ||
                                 (hold_->stage == Hold::Stage::at_floor && !hold_->channel->floor().idle() &&
                                  !hold_->channel->floor().talking()));
    if (waits) {
        output_.events.push_back(
            {now, profile_.member().name, hold_->audience, event::Denied{DenyReason::not_authorised}});
    }
    if (hold_) {
        hold_->stage = Hold::Stage::refused;
    }
    for (Channel* channel : open_) {
        channel->floor().close(burst, now);
    }
    call_.hang_up(call);
    data_.cancel_all();
    carry_out_data(now);
    flush(now);
    output_.frames.clear();
    output_.floor_messages.clear();
}

StationOutput Station::take_output() {
    // A burst can end with no message to say so, and its replay state must be stored all the same.
    if (std::ranges::any_of(output_.events, [](const Event& one) { return one.as<event::TalkerEnd>() != nullptr; })) {
        output_.profile_changed = true;
    }
    mark_range(output_.frames);
    return std::exchange(output_, {});
}

// What follows from the state as a whole, whichever input changed it.
void Station::settle(Instant now) {
    while (keys_.has_output()) {
        carry_out_key_changes(now);
    }
    carry_out_data(now);
    // One who talks to a group cannot hear a peer, who must not go on unaware.
    if (call_.connected_peer() && talking_to_group()) {
        const bool overrides = active_channel()->floor().urgency() == Urgency::emergency;
        call_.hang_up(CallEndReason::hung_up, overrides ? std::optional{profile_.self} : std::nullopt);
    }
    flush(now);
    follow_range(now);
    serve_hold(now);
    follow_range(now);
    yield_to_commander(now);
    if (open_.size() > profile_.memberships.size()) {
        call_.note_floor(!open_.back()->floor().free(), now);
    }
    present(now);
    present_to_patches(now);
}

// One hold is one request: once it has reached a floor or been refused, only a new press asks again.
void Station::serve_hold(Instant now) {
    if (!hold_ || hold_->stage >= Hold::Stage::at_floor || active_channel() != nullptr) {
        return;
    }
    const Address address = hold_->channel->address();
    if (address.kind == Address::Kind::unit && hold_->stage == Hold::Stage::deferred) {
        if (!call_.is_with(address.id) && hold_->rank.urgency > call_.urgency()) {
            call_.hang_up(CallEndReason::hung_up, profile_.self);
        }
        place_call(*hold_->channel, hold_->rank.urgency, now);
        flush(now);
        hold_->stage = Hold::Stage::calling;
    }
    if (address.kind == Address::Kind::group || call_.ready()) {
        hold_->stage = Hold::Stage::at_floor;
        hold_->channel->floor().press(hold_->rank, now);
        flush(now);
    }
}

void Station::flush(Instant now) {
    for (Channel* channel : open_) {
        channel->flush(now, output_);
    }
    flush_call(now);
}

void Station::flush_call(Instant now) {
    for (auto& [peer, action, displaced_by] : call_.take_actions()) {
        Channel& channel = channels_.at(Address::unit(peer));
        if (const auto* message = std::get_if<CallMessage>(&action)) {
            channel.send_call_message(*message, output_);
            continue;
        }
        const auto& what = std::get<EventDetail>(action);
        const auto* ended = std::get_if<event::CallEnded>(&what);
        if (ended != nullptr && std::erase(open_, &channel) > 0) {
            const Member* caller = displaced_by ? profile_.directory->find(*displaced_by) : nullptr;
            if (caller != nullptr && channel.floor().talking()) {
                channel.tell(event::Overridden{caller->name}, now, output_);
            }
            channel.floor().close(CeaseReason::call_ended, now);
            channel.flush(now, output_);
            follow_range(channel, now);
        }
        channel.tell(what, now, output_);
        if (std::holds_alternative<event::CallConnected>(what)) {
            open_.push_back(&channel);
            channel.flush(now, output_);
        } else if (ended != nullptr && hold_ && hold_->channel == &channel && hold_->stage == Hold::Stage::calling) {
            hold_->stage = Hold::Stage::refused;
            channel.tell(event::Denied{deny_reason(ended->reason)}, now, output_);
        }
    }
}

}  // namespace talkaround
