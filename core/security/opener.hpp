#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/security/replay_state.hpp"
#include "core/security/replay_window.hpp"

namespace talkaround {

/// Orders one sender's frames.
using SendingOrder = std::pair<SessionId, std::uint32_t>;

struct Opened {
    bool is_signed = false;
    Bytes payload;
    bool twin = false;  ///< Its sender has long had a later session too, so two radios have that identity.
    SendingOrder order;
};

/// Opens the frames sealed for one destination. Only a member's signature makes it remember anything.
class Opener {
public:
    /// For each sender. More than one, so that a restart or a clone is heard at once.
    static constexpr std::size_t sessions_kept = 4;

    /// `heard` is its state() from before a restart.
    explicit Opener(const MasterKey& master, const ReplayState& heard = {});

    /// A sender whose signing key has changed starts afresh, since nothing that its old key signed can pass any more.
    Result<Opened, Refusal> open(const IncomingFrame& frame, const PublicIdentity& sender, Instant now = {});

    /// What is sealed under the present key, and any earlier one, opens until `retired` at the latest.
    void rekey(const MasterKey& master, Instant retired);

    /// Refuses every frame of a session.
    void close(Layer2Id sender, SessionId session);

    ReplayState state() const;

private:
    static constexpr std::size_t most_keys = 8;

    struct Master {
        MasterKey key;
        std::uint32_t number = 0;
        Instant until = never;
    };

    struct Session {
        SessionId id;
        ReplayWindow window;
        std::optional<Cipher> cipher;  ///< None for one from before a restart, or whose master key has been retired.
        std::uint32_t master = 0;
        Bytes last_verified;
    };

    struct Sender {
        std::vector<Session> sessions;  ///< In the order of their first frames.
        std::optional<SessionId> forgotten;
        std::optional<Instant> latest_since;  ///< When the last of them was first heard.
        std::optional<PublicIdentity> signer;
    };

    void retire(Instant now);
    Result<Opened, Refusal> open_brief(Route route, const Header& header, ByteView body);
    Result<Opened, Refusal> open_signed(Route route, const Header& header, ByteView body, const PublicIdentity& signer,
                                        Instant now);
    Result<Opened, Refusal> introduce(Session& session, Route route, const Header& header, ByteView body,
                                      const PublicIdentity& signer);
    static Result<Opened, Refusal> open_in(Session& session, Route route, const Header& header, ByteView body,
                                           const PublicIdentity* signer);
    static void remember(Sender& sender, Session session);

    std::vector<Master> masters_;  ///< The present one last.
    std::map<Layer2Id, Sender> senders_;
};

}  // namespace talkaround
