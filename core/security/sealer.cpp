#include "core/security/sealer.hpp"

#include <utility>

namespace talkaround {

Sealer::Sealer(const MasterKey& master, Route route, SessionSource sessions, std::uint32_t frames, Traffic traffic)
    : master_(master), route_(route), sessions_(std::move(sessions)), frames_(frames), traffic_(traffic) {}

Bytes Sealer::seal_signed(ByteView payload, const Identity& identity) {
    const Header header = next_header(true);
    Bytes plaintext(payload.begin(), payload.end());
    append(plaintext, identity.sign(signed_content(route_, header, payload)));
    return encrypt(header, plaintext);
}

Bytes Sealer::seal(ByteView payload) {
    return encrypt(next_header(false), payload);
}

// A signed frame starts the next session early, so that the counter does not run out in the middle of speech.
Header Sealer::next_header(bool is_signed) {
    if (!cipher_ || counter_ >= (is_signed ? frames_ / 2 : frames_)) {
        session_ = sessions_();
        cipher_.emplace(session_key(master_, route_, session_));
        counter_ = 0;
    }
    return {.is_signed = is_signed,
            .epoch = master_.epoch,
            .session = session_,
            .counter = counter_++,
            .traffic = traffic_};
}

Bytes Sealer::encrypt(const Header& header, ByteView plaintext) {
    Bytes frame = encode_header(header);
    append(frame, cipher_->encrypt(nonce_for(header), associated_data(route_, header), plaintext));
    return frame;
}

}  // namespace talkaround
