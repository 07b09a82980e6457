#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "core/event.hpp"
#include "core/floor/claim.hpp"

namespace talkaround {

struct Waiter {
    Layer2Id unit{};
    Rank rank;

    friend bool operator==(const Waiter&, const Waiter&) = default;
};

/// The queue as a talker publishes it.
struct QueueList {
    std::uint16_t version = 0;  ///< Counts changes within the talker's burst.
    std::vector<Waiter> waiters;

    friend bool operator==(const QueueList&, const QueueList&) = default;
};

/// The reject causes of TS 24.380 that are sent.
enum class DenyCause : std::uint16_t { floor_taken = 1, queue_full = 7 };

namespace message {

/// SETUP (Floor Request): "I take the floor unless I hear better."
struct Setup {
    BurstId burst{};
    Rank rank;
    std::string user;
    std::string group;  ///< May be empty.
    std::optional<BurstId> spares;

    friend bool operator==(const Setup&, const Setup&) = default;
};

/// Floor Taken: the talker's claim, repeated beside its voice for those who come late.
struct Taken {
    BurstId burst{};
    Rank rank;
    std::uint8_t seniority = 0;
    bool overridden = false;  ///< It goes on under `dual`, and knows.
    std::string user;
    QueueList queue;
    std::optional<BurstId> spares;

    friend bool operator==(const Taken&, const Taken&) = default;
};

/// Floor Deny, or Floor Revoke if `user` is already talking. From the holder, or from a listener on its behalf.
struct Deny {
    bool revoke = false;
    DenyCause cause = DenyCause::floor_taken;
    std::string user;
    Claim holder;

    friend bool operator==(const Deny&, const Deny&) = default;
};

/// Queue Position Request: "I know that the floor is taken; give me a place."
struct QueueRequest {
    BurstId burst{};
    Rank rank;
    std::string user;

    friend bool operator==(const QueueRequest&, const QueueRequest&) = default;
};

/// Queue Position Info: the talker's answer to `user`.
struct QueueInfo {
    BurstId burst{};
    std::string user;
    std::uint8_t position = 0;
    std::uint8_t priority = 0;
    QueueList queue;

    friend bool operator==(const QueueInfo&, const QueueInfo&) = default;
};

/// TX CEASED (Floor Release): ends a burst, a request or a wait in the queue.
struct Ceased {
    BurstId burst{};
    std::string user;
    std::uint16_t frames = 0;
    QueueList queue;
    std::optional<EndCause> cause;

    friend bool operator==(const Ceased&, const Ceased&) = default;
};

}  // namespace message

using FloorMessage = std::variant<message::Setup, message::Taken, message::Deny, message::QueueRequest,
                                  message::QueueInfo, message::Ceased>;

}  // namespace talkaround
