#pragma once

#include <functional>
#include <optional>

#include "core/security/envelope.hpp"

namespace talkaround {

/// Gives a session id that has never been used.
using SessionSource = std::function<SessionId()>;

/// Seals one radio's frames to one destination.
class Sealer {
public:
    Sealer(const MasterKey& master, Route route, SessionSource sessions, std::uint32_t frames = session_frames,
           Traffic traffic = Traffic::speech);

    /// The next frame starts a session under this key.
    void rekey(const MasterKey& master) {
        master_ = master;
        cipher_.reset();
    }

    Bytes seal_signed(ByteView payload, const Identity& identity);

    /// Listeners can open it once they have had a signed frame of the same session.
    Bytes seal(ByteView payload);

private:
    Header next_header(bool is_signed);
    Bytes encrypt(const Header& header, ByteView plaintext);

    MasterKey master_;
    Route route_;
    SessionSource sessions_;
    std::uint32_t frames_;
    Traffic traffic_;
    SessionId session_;
    std::uint32_t counter_ = 0;
    std::optional<Cipher> cipher_;
};

}  // namespace talkaround
