#pragma once

#include <optional>

#include "core/security/primitives.hpp"

namespace talkaround::app {

/// One side of a password-authenticated key exchange, after CPace on ristretto255. Somebody who listens learns nothing
/// of the password, and somebody who takes part can test one guess.
class KeyExchange {
public:
    enum class Side : std::uint8_t { tablet, host };

    struct Keys {
        Key sending{};
        Key receiving{};
    };

    /// The tablet chooses the session, afresh each time.
    KeyExchange(Side side, ByteView password, const Key& session);

    const Key& share() const { return share_; }

    /// None for a share that is degenerate. With another password the two sides' keys differ.
    std::optional<Keys> finish(const Key& theirs) const;

private:
    Side side_;
    Key session_;
    Secret scalar_;
    Key share_{};
};

}  // namespace talkaround::app
