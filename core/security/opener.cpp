#include "core/security/opener.hpp"

#include <algorithm>

namespace talkaround {

namespace {

// Longer than any link holds a frame.
constexpr Duration longest_overlap = 5s;

}  // namespace

Opener::Opener(const MasterKey& master, const ReplayState& heard) : masters_{{master}} {
    for (const auto& [id, marks] : heard) {
        Sender& sender = senders_[id];
        sender.forgotten = marks.forgotten;
        sender.signer = marks.signer;
        for (const auto [session, highest] : marks.sessions) {
            remember(sender, {session, ReplayWindow::closed_to(highest)});
        }
    }
}

void Opener::rekey(const MasterKey& master, Instant retired) {
    if (master == masters_.back().key && !master.secret.empty()) {
        return;
    }
    for (Master& old : masters_) {
        old.until = std::min(old.until, retired);
    }
    if (masters_.size() >= most_keys) {
        masters_.front().until = {};
    }
    masters_.push_back({master, masters_.back().number + 1});
    retire(master.secret.empty() ? retired : Instant{});
}

void Opener::retire(Instant now) {
    for (; masters_.front().until <= now; masters_.erase(masters_.begin())) {
        for (auto& [id, sender] : senders_) {
            for (Session& session : sender.sessions) {
                if (session.master == masters_.front().number) {
                    session.cipher.reset();
                }
            }
        }
    }
}

void Opener::close(Layer2Id sender, SessionId session) {
    remember(senders_[sender], {session, ReplayWindow::closed_to(session_frames)});
}

ReplayState Opener::state() const {
    ReplayState state;
    for (const auto& [id, sender] : senders_) {
        ReplayMarks& marks = state[id];
        marks.forgotten = sender.forgotten;
        marks.signer = sender.signer;
        for (const Session& session : sender.sessions) {
            marks.sessions.push_back({session.id, session.window.highest()});
        }
    }
    return state;
}

Result<Opened, Refusal> Opener::open(const IncomingFrame& frame, const PublicIdentity& sender, Instant now) {
    retire(now);
    if (const auto known = senders_.find(frame.source);
        known != senders_.end() && known->second.signer && known->second.signer->signing != sender.signing) {
        senders_.erase(known);
    }
    ByteReader reader(frame.payload);
    const auto header = decode_header(reader);
    if (!header) {
        return header.reason();
    }
    const Route route{frame.source, frame.destination};
    return header->is_signed ? open_signed(route, *header, reader.rest(), sender, now)
                             : open_brief(route, *header, reader.rest());
}

Result<Opened, Refusal> Opener::open_brief(Route route, const Header& header, ByteView body) {
    Result<Opened, Refusal> result = Refusal::unknown_session;
    if (const auto sender = senders_.find(route.source); sender != senders_.end()) {
        for (Session& session : sender->second.sessions) {
            if (!result && session.cipher && static_cast<std::uint8_t>(session.id.salt) == header.session.salt) {
                result = open_in(session, route, header, body, nullptr);
            }
        }
    }
    return result;
}

Result<Opened, Refusal> Opener::open_signed(Route route, const Header& header, ByteView body,
                                            const PublicIdentity& signer, Instant now) {
    if (const auto known = senders_.find(route.source); known != senders_.end()) {
        auto& [sessions, forgotten, latest_since, last_signer] = known->second;
        if (const auto session = std::ranges::find(sessions, header.session, &Session::id); session != sessions.end()) {
            auto opened = session->cipher ? open_in(*session, route, header, body, &signer)
                                          : introduce(*session, route, header, body, signer);
            if (opened && session + 1 != sessions.end() && latest_since) {
                opened->twin = now - *latest_since > longest_overlap;
            }
            return opened;
        }
        if (forgotten && header.session <= *forgotten) {
            return Refusal::too_old;
        }
    }
    Session session{header.session};
    auto opened = introduce(session, route, header, body, signer);
    if (opened) {
        Sender& sender = senders_[route.source];
        remember(sender, std::move(session));
        sender.latest_since = now;
        sender.signer = signer;
    }
    return opened;
}

// Separated parts of a group can each have a key of one epoch.
Result<Opened, Refusal> Opener::introduce(Session& session, Route route, const Header& header, ByteView body,
                                          const PublicIdentity& signer) {
    Result<Opened, Refusal> opened = Refusal::other_key;
    for (const Master& master : masters_) {
        if (master.key.epoch != header.epoch || master.key.secret.empty()) {
            continue;
        }
        session.cipher.emplace(session_key(master.key, route, header.session));
        session.master = master.number;
        opened = open_in(session, route, header, body, &signer);
        if (opened) {
            break;
        }
        session.cipher.reset();
        if (opened.reason() != Refusal::forged) {
            break;
        }
    }
    return opened;
}

void Opener::remember(Sender& sender, Session session) {
    if (sender.sessions.size() == sessions_kept) {
        const auto oldest = std::ranges::min_element(sender.sessions, {}, &Session::id);
        sender.forgotten = std::max(sender.forgotten, std::optional{oldest->id});
        sender.sessions.erase(oldest);
    }
    sender.sessions.push_back(std::move(session));
}

Result<Opened, Refusal> Opener::open_in(Session& session, Route route, const Header& header, ByteView body,
                                        const PublicIdentity* signer) {
    if (const auto refusal = session.window.refusal(header.counter)) {
        return *refusal;
    }
    auto plaintext = session.cipher ? session.cipher->decrypt(nonce_for(header), associated_data(route, header), body)
                                    : std::nullopt;
    if (!plaintext) {
        return Refusal::forged;
    }
    if (signer != nullptr) {
        Signature signature{};
        if (plaintext->size() <= signature.size()) {
            return Refusal::malformed;
        }
        std::ranges::copy(ByteView{*plaintext}.last(signature.size()), signature.begin());
        plaintext->resize(plaintext->size() - signature.size());
        // A talker repeats one statement many times a second. Said again, it tells nothing that was not signed.
        if (*plaintext != session.last_verified) {
            if (!signer->signed_this(signed_content(route, header, *plaintext), signature)) {
                return Refusal::bad_signature;
            }
            session.last_verified = *plaintext;
        }
    }
    session.window.accept(header.counter);
    return Opened{
        .is_signed = signer != nullptr, .payload = std::move(*plaintext), .order = {session.id, header.counter}};
}

}  // namespace talkaround
