#pragma once

#include <QUrl>
#include <map>
#include <memory>

#include "core/command.hpp"
#include "core/history_entry.hpp"
#include "core/overview.hpp"
#include "ui/row_list.hpp"

namespace talkaround::ui {

/// One radio's messages and calls, newest first. Storing them is the program's business.
class HistoryModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a handset")
    Q_PROPERTY(talkaround::ui::RowList* messages MEMBER messages_ CONSTANT)
    Q_PROPERTY(talkaround::ui::RowList* calls MEMBER calls_ CONSTANT)
    Q_PROPERTY(int unread MEMBER unread_ NOTIFY changed)
    Q_PROPERTY(QString status MEMBER status_ NOTIFY changed)
    Q_PROPERTY(QStringList statuses READ statuses CONSTANT)
    Q_PROPERTY(QStringList texts READ texts CONSTANT)
    Q_PROPERTY(bool records READ records CONSTANT)

public:
    // Beyond these the oldest go. Calls are counted apart, so that a busy channel does not push messages out.
    static constexpr std::size_t most_of_each = 1000;
    static constexpr std::uint64_t most_file_bytes = 200'000'000;
    // With an incident record.
    static constexpr std::size_t most_recorded = 4000;
    static constexpr Duration most_speech = 2h;

    explicit HistoryModel(QObject* parent);

    /// Before any event.
    void restore(const QString& owner, const std::vector<HistoryEntry>& entries, std::uint64_t next_id);

    void show(const Event& event);
    void show(const Overview& overview);

    // An empty `member` stands for the selected group.
    Q_INVOKABLE void sendText(const QString& text, const QString& member);
    Q_INVOKABLE void sendFile(const QUrl& file, const QString& member) {
        Q_EMIT fileWanted(file.toLocalFile(), audienceFor(member));
    }

    /// By its place in `statuses`.
    Q_INVOKABLE void sendStatus(int place);

    /// The bytes by which a text is too long, if positive.
    Q_INVOKABLE static int excessOf(const QString& text);

    Q_INVOKABLE void stopSending(const QString& key);
    Q_INVOKABLE void saveCopy(const QString& key);
    Q_INVOKABLE void markRead();

    /// The standard ones, and then the fleet's own.
    QStringList statuses() const;
    QStringList texts() const;
    bool records() const { return rules_.record_incident; }

Q_SIGNALS:
    void changed();
    void arrived(const QString& summary);
    void commanded(const talkaround::Command& command);
    void fileWanted(const QString& path, const std::optional<talkaround::Audience>& audience);
    void copyWanted(const talkaround::HistoryEntry& entry);

    /// `file` is null unless the entry is new and has one.
    void written(const talkaround::HistoryEntry& entry, const std::shared_ptr<const talkaround::Bytes>& file);
    void dropped(std::uint64_t id);
    void erased();
    void exportWanted();

private:
    struct Line {
        HistoryEntry entry;
        QVariantMap row;
    };

    struct Opening {
        Instant at;
        Urgency urgency = Urgency::normal;
        bool outgoing = false;
        bool connected = false;
        bool patched = false;
    };

    static std::optional<Audience> audienceFor(const QString& member);
    void showSpeech(const Event& event);
    void showCall(const Event& event);
    void showCommand(const Event& event);
    bool hasOpenAlert(const std::string& member) const;
    void endBurst(const Event& event, const std::string& talker, const RecordedSpeech& speech);
    std::uint64_t add(const Event& event, const std::string& member, HistoryEntry entry,
                      const std::shared_ptr<const Bytes>& file = {});
    std::uint64_t addMessage(const Event& event, const std::string& member, const MessageContent& content,
                             HistoryEntry entry);

    /// Changes the entry of a message that is being sent, if it is still kept.
    void amend(int message, const std::function<void(HistoryEntry&)>& change);

    void erase();
    void trim();
    void publish();

    RowList* messages_;
    RowList* calls_;
    QString owner_;
    FiregroundRules rules_;
    std::array<QStringList, order_kinds.size()> unanswered_;  ///< By OrderKind.
    std::map<std::uint64_t, Line, std::greater<>> lines_;
    std::uint64_t next_id_ = 1;
    std::map<int, std::uint64_t> sending_;    ///< By the number of the message.
    std::map<std::string, Opening> bursts_;   ///< Under way, by talker.
    std::map<std::string, Opening> ringing_;  ///< Private calls under way, by peer.
    event::Pressed pressed_;
    std::optional<Audience> pressed_for_;
    bool zeroised_ = false;
    int unread_ = 0;
    QString status_;
};

}  // namespace talkaround::ui
