#include "core/floor/floor.hpp"

#include <algorithm>
#include <utility>

#include "core/basic/overloaded.hpp"

namespace talkaround {

using namespace message;

Floor::Floor(FloorSettings settings, Random random)
    : settings_(std::move(settings)),
      timing_(settings_.link),
      random_(random),
      talkers_(settings_.rules, timing_),
      queue_(settings_.rules.queue),
      referee_(timing_, settings_.members),
      requests_(static_cast<std::uint16_t>(random_.next())),
      next_ticket_(static_cast<std::uint64_t>(settings_.first_ticket)) {}

void Floor::set_rules(const FloorRules& rules, const std::string& group_app_id) {
    settings_.rules = rules;
    settings_.group_app_id = group_app_id;
    talkers_.set_rules(rules);
    queue_.set_places(rules.queue);
}

void Floor::retime(LinkTiming link) {
    timing_ = FloorTiming(link);
    talkers_.retime(timing_);
    referee_.retime(timing_);
}

// A radio whose process was frozen, or whose machine was suspended, has been silent and perhaps deaf. The others have
// gone on without it, so it must not act on a claim from before.
void Floor::notice_stall(Instant now) {
    const Duration stall = now - std::exchange(last_run_, now);
    if (auto* requesting = std::get_if<Requesting>(&state_); requesting != nullptr && stall > timing_.request_memory) {
        request_again(*requesting);
    } else if (auto* talking = std::get_if<Talking>(&state_); talking != nullptr && stall > timing_.stall) {
        cease(*talking, CeaseReason::stalled);
        stall_ended_ = now;
    } else if (const auto* queued = std::get_if<Queued>(&state_); queued != nullptr && stall > timing_.stall) {
        leave_queue(*queued);
        refuse(DenyReason::no_resources);
    }
}

// Listen first: only a rank above the talker's, or above all who wait, asks for the floor on the air.
void Floor::press(Rank rank, Instant now) {
    notice_stall(now);
    talkers_.expire(now);
    const Talker* holder = talkers_.best();
    if (now == stall_ended_) {
        // The press was made before the stall, and has waited for the last burst's tail.
        refuse(DenyReason::no_resources);
    } else if (locks_out(rank, now)) {
        refuse(DenyReason::lockout);
    } else if (holder != nullptr ? rank > holder->claim.rank : queue_.position_for(rank) == 1) {
        request(rank, now);
    } else {
        wait_or_refuse(rank, holder != nullptr && holder->claim.rank.broadcast);
    }
    settle(now);
}

void Floor::request(Rank rank, Instant now) {
    Claim claim{.unit = settings_.self, .burst = next_burst(), .rank = rank};
    if (const Talker* holder = talkers_.best();
        holder != nullptr && settings_.rules.override_mode == OverrideMode::dual) {
        claim.spares = holder->claim.burst;
    }
    state_ = Requesting{claim, send_setup(claim)};
    timers_.start(Timer::request_guard, now + timing_.request_guard);
}

// The others have forgotten the first SETUP, and an equal may have been granted since. The new burst id has neither a
// place in the queue nor a lot, so it loses to that equal. The request guard runs on from the press.
void Floor::request_again(Requesting& requesting) {
    withdraw(requesting.setup);
    requesting.claim.burst = BurstId{++requests_};
    requesting.setup = send_setup(requesting.claim);
    requesting.started = false;
}

Ticket Floor::send_setup(const Claim& claim) {
    return send(Setup{claim.burst, claim.rank, own_app_id(), settings_.group_app_id, claim.spares});
}

void Floor::release(Instant now) {
    std::visit(Overloaded{
                   [](Idle&) {},
                   [](Talking& talking) { talking.released = true; },
                   [&](Queued& queued) { leave_queue(queued); },
                   [&](Requesting& requesting) {
                       withdraw(requesting.setup);
                       // Even if it does not seem to have started: news of that may be on its way.
                       send(Ceased{requesting.claim.burst, own_app_id()});
                       state_ = Idle{};
                   },
               },
               state_);
    settle(now);
}

void Floor::yield_to(const std::string& member, Instant now) {
    if (auto* talking = std::get_if<Talking>(&state_)) {
        tell(event::Overridden{member});
        cease(*talking, CeaseReason::overridden);
        settle(now);
    } else if (!idle()) {
        release(now);
        tell(event::Denied{DenyReason::floor_taken});
    }
}

void Floor::close(CeaseReason reason, Instant now) {
    if (auto* talking = std::get_if<Talking>(&state_)) {
        cease(*talking, reason);
    } else if (!idle()) {
        release(now);
        if (reason == CeaseReason::call_ended) {
            tell(event::Denied{DenyReason::call_ended});
        }
    }
    talkers_ = Talkers(settings_.rules, timing_);
    queue_.clear();
    settle(now);
}

void Floor::lose(Requesting& requesting, const Claim& holder, Source source) {
    withdraw(requesting.setup);
    // A talker who cannot be heard cannot keep us a place either.
    if (source == Source::hearsay) {
        return refuse(holder.rank.broadcast ? DenyReason::broadcast : DenyReason::floor_taken);
    }
    wait_or_refuse(requesting.claim.rank, holder.rank.broadcast);
}

void Floor::refuse(DenyReason reason) {
    state_ = Idle{};
    tell(event::Denied{reason});
}

bool Floor::receive(const Member& sender, const FloorMessage& message, Instant now) {
    if (!within_rights(sender, message)) {
        return false;
    }
    notice_stall(now);
    std::visit([&](const auto& one) { on(sender.id, one, now); }, message);
    settle(now);
    return true;
}

bool Floor::within_rights(const Member& sender, const FloorMessage& message) const {
    return std::visit(Overloaded{
                          [](const QueueInfo&) { return true; },
                          [&](const Ceased& ceased) { return ceased.user == sender.app_id; },
                          [&](const Deny& deny) {
                              const Member* holder = settings_.directory->find(deny.holder.unit);
                              return holder != nullptr && holder->rights.allow(deny.holder.rank);
                          },
                          [&](const auto& bid) { return bid.user == sender.app_id && sender.rights.allow(bid.rank); },
                      },
                      message);
}

void Floor::on(Layer2Id sender, const Setup& setup, Instant now) {
    const Claim claim{.unit = sender, .burst = setup.burst, .rank = setup.rank, .spares = setup.spares};
    if (const Talker* talker = talkers_.note_claim(claim, Talker::Stage::requesting, now)) {
        on_rival(talker->claim, Source::direct, now);
    }
}

void Floor::on(Layer2Id sender, const Taken& taken, Instant now) {
    const Claim claim{sender, taken.burst, taken.rank, taken.seniority, taken.spares};
    if (Talker* talker = talkers_.note_claim(claim, Talker::Stage::talking, now)) {
        talker->overridden = talker->overridden || taken.overridden;
        on_rival(talker->claim, Source::direct, now);
        mirror_queue(sender, taken.burst, taken.queue);
    }
}

void Floor::on(Layer2Id sender, const Deny& deny, Instant now) {
    if (deny.holder.unit != sender) {
        if (referee_.stand_down(deny.holder.unit, now, random_)) {
            withdraw_objection();
        }
        if (deny.holder.unit != settings_.self && !talkers_.is_over(deny.holder)) {
            const Talker* known = talkers_.find(deny.holder.unit);
            on_rival(deny.holder, known != nullptr && known->contends() ? Source::direct : Source::hearsay, now);
        }
    } else if (const Talker* talker = talkers_.note_claim(deny.holder, Talker::Stage::talking, now)) {
        const auto* queued = std::get_if<Queued>(&state_);
        if (queued != nullptr && deny.cause == DenyCause::queue_full && deny.user == own_app_id()) {
            withdraw(queued->request);
            return refuse(DenyReason::queue_full);
        }
        on_rival(talker->claim, Source::direct, now);
    }
}

void Floor::on(Layer2Id sender, const Ceased& ceased, Instant now) {
    if (talkers_.is_over({.unit = sender, .burst = ceased.burst})) {
        return;
    }
    mirror_queue(sender, ceased.burst, ceased.queue);
    talkers_.note_ceased(sender, ceased.burst, ceased.frames, ceased.cause, now);
    queue_.remove(sender);
    if (objection_ && objection_->against == sender) {
        withdraw_objection();
    }
}

bool Floor::receive_voice(Layer2Id sender, std::uint8_t tag, Instant now) {
    notice_stall(now);
    const Talker* talker = talkers_.note_voice(sender, tag, now);
    if (talker == nullptr) {
        suspect_talker(sender, now);
        return false;
    }
    on_rival(talker->claim, Source::direct, now);
    settle(now);
    return true;
}

void Floor::suspect_talker(Layer2Id sender, Instant now) {
    notice_stall(now);
    auto* talking = std::get_if<Talking>(&state_);
    if (talkers_.note_unclaimed_voice(sender, now) && talking != nullptr) {
        defend(*talking, sender, now);
    }
    settle(now);
}

// Of two equal requests that are both on the air, the lot decides. One that is not yet has simply come second.
void Floor::on_rival(const Claim& rival, Source source, Instant now) {
    if (auto* talking = std::get_if<Talking>(&state_)) {
        on_rival(*talking, rival, now);
    } else if (auto* requesting = std::get_if<Requesting>(&state_)) {
        if (rival.beats(requesting->claim) || (rival.rank == requesting->claim.rank && !requesting->started)) {
            lose(*requesting, rival, source);
        }
    }
}

void Floor::progress(FrameProgress progress, Instant now) {
    using Stage = FrameProgress::Stage;
    notice_stall(now);
    auto* talking = std::get_if<Talking>(&state_);
    auto* requesting = std::get_if<Requesting>(&state_);
    if (objection_ && objection_->ticket == progress.ticket) {
        objection_->under_way = progress.stage == Stage::started;
    } else if (talking != nullptr && talking->refresh == progress.ticket && progress.stage != Stage::started) {
        talking->refresh.reset();
        refresh(*talking);
    } else if (requesting != nullptr && requesting->setup == progress.ticket) {
        requesting->started = true;
        if (progress.stage == Stage::aired) {
            grant(*requesting, now);
        } else if (progress.stage == Stage::dropped) {
            refuse(DenyReason::no_resources);
        }
        settle(now);
    }
}

void Floor::advance(Instant now) {
    notice_stall(now);
    while (const auto timer = timers_.take_due(now)) {
        on_timer(*timer, now);
    }
    settle(now);
}

void Floor::on_timer(Timer timer, Instant now) {
    auto* talking = std::get_if<Talking>(&state_);
    if (timer == Timer::queue_forget) {
        queue_.clear();
    } else if (timer == Timer::request_guard && std::holds_alternative<Requesting>(state_)) {
        release(now);
        refuse(DenyReason::no_resources);
    } else if (talking == nullptr) {
        return;  // The queue's other timers only wake settle().
    } else if (timer == Timer::time_warning && !talking->released) {
        tell(event::TimeWarning{});
    } else if (timer == Timer::time_limit) {
        // A patch cuts off its stuck source by itself. Its member and its other sources have done nothing wrong.
        if (!talking->claim.rank.patched) {
            locked_until_ = now + settings_.rules.lockout;
        }
        tell(event::TimeLimit{});
        cease(*talking, CeaseReason::time_limit);
    } else if (timer == Timer::receipt) {
        talking->unheard = true;
        tell(event::Unheard{});
    } else if (timer == Timer::refresh) {
        timers_.start(Timer::refresh, now + timing_.refresh);
        age(*talking, now);
        talking->refresh_due = true;
        refresh(*talking);
    }
}

// What follows from the state as a whole, whichever input changed it.
void Floor::settle(Instant now) {
    talkers_.expire(now);
    review_queue(now);
    const auto double_talk = talking() ? std::nullopt : talkers_.double_talk(now);
    referee_.observe(double_talk ? std::optional{double_talk->holder.unit} : std::nullopt, now, random_);
    if (double_talk && referee_.due() <= now) {
        object(double_talk->holder, double_talk->intruder);
        referee_.spoke(now);
    } else if (!double_talk && !talking()) {
        withdraw_objection();
    }
}

void Floor::object(const Claim& holder, Layer2Id intruder, DenyCause cause) {
    withdraw_objection();
    const Talker* known = talkers_.find(intruder);
    const bool asks = cause == DenyCause::queue_full || (known != nullptr && known->stage == Talker::Stage::requesting);
    // A listener who does not know the intruder's claim is asking for it, and must not be deaf to the answer.
    const bool robust = talking() || (known != nullptr && known->contends());
    objection_ = {intruder,
                  send(Deny{!asks, cause, member(intruder).app_id, holder}, PacketPriority::signalling, robust)};
}

void Floor::withdraw_objection() {
    if (const auto objection = std::exchange(objection_, std::nullopt)) {
        withdraw(objection->ticket);
    }
}

Instant Floor::next_deadline() const {
    const Instant next_run = idle() ? never : last_run_ + timing_.turn;
    return std::min({next_run, timers_.next_deadline(), talkers_.next_expiry(), referee_.due()});
}

FloorOutput Floor::take_output() {
    return std::exchange(output_, {});
}

Ticket Floor::send(FloorMessage message, PacketPriority priority, bool robust) {
    const Ticket ticket{next_ticket_++};
    output_.sends.push_back({ticket, std::move(message), priority, robust});
    return ticket;
}

BurstId Floor::next_burst() {
    static_assert(FloorRules::longest_queue < 16);
    const std::uint32_t precedence = 16 - queue_.position(settings_.self).value_or(16);
    return BurstId{precedence << 28U | random_.below(1U << 12U) << 16U | ++requests_};
}

}  // namespace talkaround
